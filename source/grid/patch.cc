#include <rswe/grid/patch.h>

namespace rswe::grid
{
  Patch::Patch(const Problem &problem, const int tile_index, const Tile &tile, const TileNodes &nodes)
    : problem(problem),
      tile_index(tile_index),
      tile(tile),
      inner(nodes.inner),
      outer(nodes.outer),
      n_active(nodes.n_active()),
      derivatives{problem.domain.blocks[tile.block].derivative(0, problem.domain.order),
                  problem.domain.blocks[tile.block].derivative(1, problem.domain.order)},
      lines{LineTable::of(problem, tile, 0), LineTable::of(problem, tile, 1)},
      geometry(geometry::count, outer, precision())
  {
    if (equations::with_system(problem.system(), [](const auto system) { return system.needs_basis; }))
      basis = NodeArray<Real>(basis::count, outer, precision());
    outer.for_each([&](const int i, const int j) { set_node(nodes, i, j); });
    if (problem.has_flooding() || problem.is_nested())
      set_duals_and_uplift(nodes);

    for (int side = 0; side < mesh::n_sides; ++side)
      if (!has_halo(side) && problem.domain.blocks[tile.block].sides[side].is_interface())
        interfaces[side] = interface_geometry(problem, nodes, side);
      else if (!has_halo(side))
        edges.emplace_back(problem, tile, nodes, side);
    // Single precision has rounded the bed.
    copy_bed_to_sides();
  }

  void Patch::set_node(const TileNodes &nodes, const int i, const int j)
  {
    // The metric is g_ab = e_a . e_b, and its determinant is J^2.
    const auto &[e_q, e_r] = nodes.basis(i, j);
    const double jacobian = cross(e_q, e_r), scale = 1 / (jacobian * jacobian);
    geometry.set(geometry::g_qq, i, j, scale * dot(e_r, e_r));
    geometry.set(geometry::g_qr, i, j, -scale * dot(e_q, e_r));
    geometry.set(geometry::g_rr, i, j, scale * dot(e_q, e_q));
    geometry.set(geometry::jacobian, i, j, jacobian);

    const bathymetry::Bed &bed = nodes.bed(i, j);
    geometry.set(geometry::depth, i, j, bed.depth);
    geometry.set(geometry::rotation, i, j, bed.is_land ? 0 : jacobian * nodes.coriolis(i, j));
    if (bed.is_land && !land)
      land = NodeArray<std::uint8_t>(1, outer, precision());
    if (bed.is_land)
      land(0, i, j) = 1;

    if (!basis)
      return;
    basis.set(basis::q_x, i, j, e_q.x);
    basis.set(basis::q_y, i, j, e_q.y);
    basis.set(basis::r_x, i, j, e_r.x);
    basis.set(basis::r_y, i, j, e_r.y);
  }

  void Patch::set_duals_and_uplift(const TileNodes &nodes)
  {
    duals = NodeArray<Real>(dual_basis::count, outer, precision());
    if (nodes.has_earthquake())
      uplift = NodeArray<double>(1, outer);

    // At a pole only the position tells which way the frame of the tangents points.
    const Surface &surface = problem.domain.surface;
    const std::vector<Vec3> positions =
      surface.is_sphere() ? mesh::sample_positions(problem.domain.blocks[tile.block], in_block(outer))
                          : std::vector<Vec3>();
    outer.for_each(
      [&](const int i, const int j)
      {
        const Frame frame = surface.is_sphere() ? surface.frame_at(positions[outer.index(i, j)]) : Frame();
        for (const int first : {dual_basis::q, dual_basis::r})
        {
          const Vec3 dual = frame.in_space(nodes.basis(i, j).dual(first == dual_basis::q ? 0 : 1));
          duals.set(first, i, j, dual.x);
          duals.set(first + 1, i, j, dual.y);
          duals.set(first + 2, i, j, dual.z);
        }
        if (uplift)
          uplift(0, i, j) = nodes.uplift(i, j);
      });
  }

  void Patch::move_bed(const int i, const int j, const double depth)
  {
    if (!settled_depths)
    {
      settled_depths = NodeArray<double>(1, outer);
      outer.for_each([&](const int a, const int b) { settled_depths(0, a, b) = rest_depth(a, b); });
    }
    geometry.set(geometry::depth, i, j, depth);
  }

  void Patch::copy_bed_to_sides()
  {
    for (Edge &edge : edges)
      for (EdgeNode &node : edge.nodes)
        node.place.depth = rest_depth(node.i, node.j);
    for (int side = 0; side < mesh::n_sides; ++side)
      nodes_on_side(inner, side)
        .for_each(
          [&](const int i, const int j)
          {
            if (interfaces[side] && !is_land(i, j))
              interfaces[side].set(side_geometry::rest_depth, mesh::edge_direction(side) == 0 ? i : j, 0,
                                   rest_depth(i, j));
          });
  }

  Box Patch::in_block(const Box &box) const
  {
    return {{tile.box.first[0] + box.first[0], tile.box.first[1] + box.first[1]}, {box.size[0], box.size[1]}};
  }

  Vec2 Patch::coordinates(const int i, const int j) const
  {
    return mesh::node_coordinates(problem.domain, tile.block, tile.box.first[0] + i, tile.box.first[1] + j);
  }

  std::vector<mesh::NodeGeometry> Patch::sample_geometry(const Box &box) const
  {
    return mesh::sample_geometry(problem.domain, tile.block, in_block(box));
  }
}
