#pragma once

#include <rswe/grid/edge.h>
#include <rswe/grid/line_table.h>

namespace rswe::grid
{
  /**
   * What never changes on a tile that this rank owns: its geometry, its bed and its edges. Indices count from
   * the tile's first node. A *halo* of a few nodes repeats those of the neighbouring tiles of the same block.
   *
   * A node is either *land*, which is a wall, or *active*, which means that it has unknowns.
   *
   * The one exception is an earthquake that lasts into a run with flooding, which moves the bed.
   */
  class Patch
  {
  public:
    Patch(const Problem &problem, int tile_index, const Tile &tile, const TileNodes &nodes);

    /// H, which is negative above the sea. Land has it too.
    double rest_depth(const int i, const int j) const { return geometry(geometry::depth, i, j); }
    double jacobian(const int i, const int j) const { return geometry(geometry::jacobian, i, j); }
    double coriolis(const int i, const int j) const
    {
      return geometry(geometry::rotation, i, j) / jacobian(i, j);
    }
    bool is_land(const int i, const int j) const { return land && land(0, i, j) != 0; }
    Precision precision() const { return problem.precision(); }

    /// The node's weight in integrals: J w_i w_j.
    double area(const int i, const int j) const
    {
      return jacobian(i, j) * lines[0]->weights(weights::weight, i, 0) *
             lines[1]->weights(weights::weight, j, 0);
    }

    equations::Geometry<double> node(const int i, const int j) const
    {
      const auto pair = [&](const int first)
      {
        return basis ? equations::Pair<double>{basis(first, i, j), basis(first + 1, i, j)}
                     : equations::Pair<double>{};
      };
      return {geometry(geometry::g_qq, i, j),
              geometry(geometry::g_qr, i, j),
              geometry(geometry::g_rr, i, j),
              jacobian(i, j),
              rest_depth(i, j),
              pair(basis::q_x),
              pair(basis::q_y)};
    }

    /// @name While an earthquake lasts
    /// @{
    /// H as the patch was set up, which is H after the earthquake.
    double settled_depth(const int i, const int j) const
    {
      return settled_depths ? settled_depths(0, i, j) : rest_depth(i, j);
    }
    /// Changes H at an active node. Boundaries and interfaces see that only after copy_bed_to_sides().
    void move_bed(int i, int j, double depth);
    void copy_bed_to_sides();
    /// @}

    Vec2 coordinates(int i, int j) const;

    /// The coordinates and tangents of the nodes in @p box, in the order of Box::index().
    /// They are worked out anew.
    std::vector<mesh::NodeGeometry> sample_geometry(const Box &box) const;

    /// A side without a halo is a boundary or an interface.
    bool has_halo(const int side) const
    {
      const int d = mesh::normal_direction(side);
      return mesh::is_upper(side) ? outer.end(d) > inner.end(d) : outer.first[d] < 0;
    }

    /// Calls `visit(i, j)` for each active node of the patch itself.
    template <typename Visit>
    void for_each_active(const Visit &visit) const
    {
      inner.for_each(
        [&](const int i, const int j)
        {
          if (!is_land(i, j))
            visit(i, j);
        });
    }

    const Problem &problem;
    int tile_index;
    Tile tile;
    /// The patch's own nodes, and those with the halo.
    Box inner;
    Box outer;
    std::size_t n_active;

    /// D along q and r of the whole block, and the parts of them that the patch needs as tables.
    std::array<sbp::Derivative, 2> derivatives;
    std::array<std::shared_ptr<const LineTable>, 2> lines;

    NodeArray<Real> geometry;
    /// Null unless the equations need it.
    NodeArray<Real> basis;
    /// The dual_basis. Null unless the grid floods or is nested.
    NodeArray<Real> duals;
    /// How far an earthquake has lifted the bed, which is already a part of H. Null without
    /// one or without flooding.
    NodeArray<double> uplift;
    /// It is 1 on land, and null if there is none in the patch or its halo.
    NodeArray<std::uint8_t> land;

    /// One for each side on the boundary.
    std::vector<Edge> edges;
    /// The side_geometry of the sides that are interfaces, and null for the others.
    std::array<NodeArray<Real>, mesh::n_sides> interfaces;

  private:
    void set_node(const TileNodes &nodes, int i, int j);
    void set_duals_and_uplift(const TileNodes &nodes);
    Box in_block(const Box &box) const;

    /// Null unless the bed has been moved.
    NodeArray<double> settled_depths;
  };
}
