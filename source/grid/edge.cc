#include <rswe/grid/edge.h>

namespace rswe::grid
{
  namespace
  {
    Vec2 outward_normal(const mesh::Basis &basis, const int side)
    {
      const int d = mesh::normal_direction(side);
      return mesh::outward_sign(side) / norm(basis.tangent(1 - d)) * basis.area_normal(d);
    }

    std::vector<EdgeNode> active_nodes_on_side(const mesh::Domain &domain, const Tile &tile,
                                               const TileNodes &tile_nodes, const int side)
    {
      const mesh::Block &block = domain.blocks[tile.block];
      const int d = mesh::normal_direction(side);
      const double end_weight = block.derivative(d, domain.order).weight(0);
      const sbp::Derivative along_edge = block.derivative(1 - d, domain.order);

      std::vector<EdgeNode> nodes;
      const auto add_node = [&](const int i, const int j)
      {
        if (tile_nodes.bed(i, j).is_land)
          return;
        const int along = d == 0 ? j : i;
        const mesh::Basis &basis = tile_nodes.basis(i, j);
        const double spacing = norm(basis.tangent(1 - d));
        const Vec2 n = outward_normal(basis, side), m = {n.y, -n.x};
        const auto up = [&](const Vec2 &v) { return Vec2{dot(v, basis.dual(0)), dot(v, basis.dual(1))}; };
        nodes.push_back({i, j, along, tile_nodes.place(i, j), n, up(n), up(m), basis.covariant(n),
                         basis.covariant(m), basis.jacobian(), spacing / (basis.jacobian() * end_weight),
                         spacing * along_edge.weight(tile.box.first[1 - d] + along)});
      };
      nodes_on_side(tile_nodes.inner, side).for_each(add_node);
      return nodes;
    }

  }

  Box nodes_on_side(const Box &box, const int side)
  {
    const int d = mesh::normal_direction(side);
    Box line = box;
    line.first[d] = mesh::is_upper(side) ? box.end(d) - 1 : box.first[d];
    line.size[d] = 1;
    return line;
  }

  NodeArray<Real> interface_geometry(const Problem &problem, const TileNodes &tile_nodes, const int side)
  {
    const int d = mesh::normal_direction(side);
    NodeArray<Real> line(side_geometry::count, {{0, 0}, {tile_nodes.inner.size[1 - d], 1}},
                         problem.precision());
    const auto set = [&](const int i, const int j)
    {
      const mesh::Basis &basis = tile_nodes.basis(i, j);
      const Vec2 n = outward_normal(basis, side), m = {n.y, -n.x};
      const int along = d == 0 ? j : i;
      line.set(side_geometry::inverse_normal, along, 0, 1 / dot(n, basis.tangent(d)));
      line.set(side_geometry::skew, along, 0, dot(m, basis.tangent(d)));
      line.set(side_geometry::inverse_tangent, along, 0, 1 / dot(m, basis.tangent(1 - d)));
      line.set(side_geometry::current, along, 0, dot(n, problem.context.background_velocity));
      line.set(side_geometry::rest_depth, along, 0,
               tile_nodes.bed(i, j).is_land ? trace::land : tile_nodes.bed(i, j).depth);
    };
    nodes_on_side(tile_nodes.inner, side).for_each(set);
    return line;
  }

  Edge::Edge(const Problem &problem, const Tile &tile, const TileNodes &tile_nodes, const int side)
    : side(side),
      boundary_id(problem.domain.blocks[tile.block].sides[side].boundary_id),
      boundary(&problem.boundaries.at(boundary_id)),
      nodes(active_nodes_on_side(problem.domain, tile, tile_nodes, side))
  {
  }
}
