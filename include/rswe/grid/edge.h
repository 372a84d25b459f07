#pragma once

#include <rswe/base/node_array.h>
#include <rswe/boundary/trace.h>
#include <rswe/equations/components.h>
#include <rswe/grid/tile_nodes.h>

namespace rswe::grid
{
  /// A node on the boundary that is not land.
  struct EdgeNode
  {
    int i;
    int j;
    /// Whichever of i and j runs along the edge.
    int along;
    Place place;
    /// The outward normal n in the surface's frame. The tangent is m = (n_y, -n_x).
    Vec2 normal;
    /// The contravariant and the covariant components of n and m.
    Vec2 n_up, m_up, n_down, m_down;
    double jacobian;
    /// k, which turns a penalty into a tendency.
    double lift;
    /// The length of boundary that the node stands for.
    double length;

    template <typename Number>
    boundary::Trace<Plain<Number>> trace(const NodeView<const Number> &state, const double gravity) const
    {
      const Plain<Number> &u_q = state(unknown::u_q, i, j), &u_r = state(unknown::u_r, i, j);
      return {state(unknown::eta, i, j), n_up.x * u_q + n_up.y * u_r, m_up.x * u_q + m_up.y * u_r,
              place.depth, gravity};
    }
  };

  /// The part of a block's boundary that belongs to one patch.
  struct Edge
  {
    Edge(const Problem &problem, const Tile &tile, const TileNodes &tile_nodes, int side);

    int side;
    unsigned int boundary_id;
    const Boundary *boundary;
    std::vector<EdgeNode> nodes;
  };

  /// The outermost nodes of @p box on one @p side.
  Box nodes_on_side(const Box &box, int side);

  /// The side_geometry of each node along a side of a tile that is an interface.
  NodeArray<Real> interface_geometry(const Problem &problem, const TileNodes &tile_nodes, int side);
}
