#pragma once

#include <rswe/kernel/task.h>
#include <rswe/stepping/fronts/front_band.h>
#include <rswe/stepping/fronts/front_marks.h>
#include <rswe/stepping/patch_terms.h>

namespace rswe::stepping
{
  /// The faces of a patch's cells that have no node of the same block beyond them. They are few, so they are
  /// taken one by one, and handed to the kernel as the band's `outer` terms.
  class OuterFaces
  {
  public:
    using Vector = FrontBand::Vector;
    /// For each side that is an interface, the shares that the other block's nodes withhold.
    using Withheld = std::array<NodeView<const Real>, mesh::n_sides>;

    enum class Beyond
    {
      /// Land or a closed boundary. Only fronts have such faces, or the next kind.
      wall,
      opening,
      /// The other block's node on an interface.
      twin
    };

    struct Face
    {
      /// Its index along the side.
      int along() const { return mesh::edge_direction(side) == 0 ? cell.i : cell.j; }

      FrontBand::Node cell;
      int side;
      Beyond beyond;
      bool is_of_front;
      /// The outward normal n, and the tangent m = (n_y, -n_x).
      Vector normal;
      Vector tangent;
      double length;
      /// @name Of the last stage
      /// @{
      equations::Column<double> own = {};
      /// It leads out of the cell, and is that of the whole length.
      equations::FaceFlux<double> flux = {};
      /// @}
    };

    OuterFaces(const state::PatchState &state, const PatchTerms &terms, const FrontMarks &marks);

    /// Lists the faces anew, and returns the nodes of their cells.
    std::vector<std::array<int, 2>> rebuild(const FrontMarks::Twins &roles_of_twins);

    /// Finds the cells in the @p band, once that is open, and makes margins of the smooth ones.
    void join(const FrontBand &band);

    /// Finds the fluxes, and tells the band how much they would take out.
    void find_fluxes(double time, const kernel::SideLines<Real> &lines, const kernel::BandView &band);

    /// Holds back what the cells and their twins withhold.
    void limit(const kernel::BandView &band, const Withheld &by_twins);

    /// Tells the band what the cells gain, and adds what crosses the boundary to the @p rates.
    void hand_over(const kernel::BandView &band, state::Budget &rates) const;

    const std::vector<Face> &list() const { return faces; }

  private:
    void add_edge(int side, const NodeView<const std::uint8_t> &roles_of_twins);
    void add(int i, int j, int side, Beyond beyond);

    Vector dual(int d, int i, int j) const;
    /// @name For a metre of the face
    /// @{
    equations::FaceFlux<double> flux_of_wall(const Face &face) const;
    equations::FaceFlux<double> flux_of_opening(const Face &face, double time) const;
    equations::FaceFlux<double> flux_to_twin(const Face &face, const NodeView<const Real> &traces) const;
    /// @}

    const state::PatchState &state;
    const grid::Patch &patch;
    const PatchTerms &terms;
    const FrontMarks::Bytes &roles;
    double gravity;
    /// The i, j and side of each face between an active node and land.
    std::vector<std::array<int, 3>> beside_land;
    std::vector<Face> faces;
  };
}
