#pragma once

#include <rswe/sbp/face_rule.h>
#include <rswe/state/patch_state.h>
#include <rswe/stepping/fronts/front_marks.h>

namespace rswe::stepping
{
  /**
   * The finite volumes of one patch for one step, as lists.
   *
   * The sweep treats fronts as land, and so drops each pair of nodes whose span holds one. Such a pair is
   * *rerouted* through the faces inside its span. A face with a front on either side has all of its pairs
   * rerouted, and takes the flux of equations/front_flux.h. A face between two smooth nodes acts as one more
   * pair. For any set of fronts this keeps a uniform flow on a curved mesh, and the pairs add no energy.
   *
   * A smooth node with such a face is a *margin*. Fronts and margins together are the *cells*.
   */
  class FrontMesh
  {
  public:
    using Vector = equations::Vector<double>;

    FrontMesh(state::PatchState &state, const FrontMarks &marks);

    /// Lists everything anew. The state's mask must have been rebuilt from the same roles.
    void rebuild(const FrontMarks::Twins &roles_of_twins);

    /// A node that some face reads. The fronts come first, then the margins, and then all others.
    struct Node
    {
      int i;
      int j;
      double rest_depth;
      double jacobian;
      /// e^q and e^r.
      std::array<Vector, 2> duals;
    };

    struct Cell
    {
      /// For each side. Face 0 has no length, and stands for none.
      std::array<int, mesh::n_sides> faces;
      double area;
      /// e_q and e_r.
      std::array<Vector, 2> tangents;
    };

    /// A face between two smooth nodes, as one of them sees it.
    struct PairFace
    {
      int neighbor;
      int side;
      /// Half of the area vector, pointing to the neighbour.
      Vector half_area;
    };

    /// A part of what a margin's Z, which is J times the vorticity, gains when it is taken from
    /// differences of the vector u.
    struct CurvatureTerm
    {
      int i;
      int j;
      equations::Pair<double> factors;
    };

    struct Margin
    {
      /// Where its entries in `pair_faces` and `curvature_terms` end. They begin where the last margin's end.
      std::size_t end_of_faces;
      std::size_t end_of_terms;
      /// The share of a slope along q and r that the sweep's gradient has lost to the fronts.
      std::array<double, 2> lost_shares;
    };

    /// A side of a cell that has no node of the same block beyond it.
    struct OuterSide
    {
      int cell;
      int side;
      /// The outward normal n, and the tangent m = (n_y, -n_x).
      Vector normal;
      Vector tangent;
      double length;
    };

    /// The other block's node on an interface. Its entry in `nodes` repeats our own.
    struct Twin
    {
      OuterSide outer;
      int node;
    };

    /// The face on a side of a cell, if the node beyond belongs to another patch.
    struct Seam
    {
      int cell;
      int side;
    };

    /// The number of the cell at node (i, j), if it is one.
    std::optional<int> cell_at(const int i, const int j) const
    {
      const int number = numbers(0, i, j) - 1;
      return 0 <= number && number < static_cast<int>(cells.size()) ? std::optional(number) : std::nullopt;
    }

    int n_fronts = 0;
    std::vector<Node> nodes;
    std::vector<Cell> cells;
    std::vector<Margin> margins;
    std::vector<PairFace> pair_faces;
    std::vector<CurvatureTerm> curvature_terms;

    /// It is filled up to whole chunks.
    std::vector<kernel::Face> faces;
    /// The direction in which each is crossed, or `across_interface`.
    std::vector<int> directions;
    static constexpr int across_interface = -1;

    /// Land and closed boundaries are walls, and the other boundaries are openings. Only fronts have them.
    std::vector<OuterSide> walls;
    std::vector<OuterSide> openings;
    std::vector<Twin> twins;
    std::vector<Seam> seams;

  private:
    /// The nodes of a grid line, by their offset from one of them.
    struct Line;

    void clear();
    void add_fronts();
    void add_margins_near(const Line &line, int sign);
    void add_margin(int i, int j, bool touches_front);
    void add_curvature_terms(const Node &node, const Cell &cell);
    double lost_share(int d, int i, int j) const;
    void add_side(int cell, int side, const FrontMarks::Twins &roles_of_twins);
    void add_face(int cell, int side);
    void add_twin(int cell, int side);

    /// The number of a node, which is listed if it was not.
    int number_of(int i, int j);
    void add_cell(int i, int j);
    OuterSide outer_side(int cell, int side) const;
    Vector dual(int d, int i, int j) const;
    /// S = J e^d along the line, at the node with the offset @p k.
    Vector flux_area(const Line &line, int k) const;
    /// The area vector of the pairs through the face after the line's node that hold a front but no land.
    std::optional<Vector> rerouted_area(const Line &line) const;

    state::PatchState &state;
    const grid::Patch &patch;
    const FrontMarks::Bytes &roles;
    /// For each direction, the rule of the face after each node from -1 on.
    std::array<std::vector<sbp::FaceRule>, 2> rules;
    /// Whether each side of the patch is an open boundary.
    std::array<bool, mesh::n_sides> is_open = {};
    /// One more than each node's number, and zero if it has none.
    NodeArray<int> numbers;
    /// For each of the `pair_faces`, its neighbour's place, until all cells have their numbers.
    std::vector<std::array<int, 2>> neighbors_of_pairs;
  };
}
