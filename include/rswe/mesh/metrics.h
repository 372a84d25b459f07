#pragma once

#include <rswe/base/node_array.h>
#include <rswe/mesh/domain.h>

namespace rswe::mesh
{
  /// The tangents e_q = D_q X and e_r = D_r X at a node, in the components of the surface's frame.
  struct Basis
  {
    Vec2 e_q;
    Vec2 e_r;

    const Vec2 &tangent(const int d) const { return d == 0 ? e_q : e_r; }
    double jacobian() const { return cross(e_q, e_r); }

    /// J e^q or J e^r.
    Vec2 area_normal(const int d) const { return d == 0 ? Vec2{e_r.y, -e_r.x} : Vec2{-e_q.y, e_q.x}; }

    /// e^q or e^r.
    Vec2 dual(const int d) const { return 1 / jacobian() * area_normal(d); }

    /// (u_q, u_r) of a velocity.
    Vec2 covariant(const Vec2 &u) const { return {dot(u, e_q), dot(u, e_r)}; }

    /// The velocity with these covariant components.
    Vec2 velocity(const double u_q, const double u_r) const { return u_q * dual(0) + u_r * dual(1); }
  };

  struct NodeGeometry
  {
    Vec2 coordinates;
    Basis basis;
  };

  /**
   * The nodes in @p box, in the order of Box::index(). Along a periodic direction the box may leave the
   * block. The tangents come from the scheme's own derivative, which keeps a uniform flow exactly, and do not
   * depend on the box. Throws where the mesh is folded.
   */
  std::vector<NodeGeometry> sample_geometry(const Domain &domain, int block, const Box &box);

  /// The positions alone. Beyond the ends of a periodic direction they carry on, shifted by the period.
  std::vector<Vec3> sample_positions(const Block &block, const Box &box);

  /// The boundaries with these @p ids as line segments, at most a few hundred to a side of a block.
  std::vector<std::array<Vec3, 2>> boundary_segments(const Domain &domain,
                                                     const std::vector<unsigned int> &ids);

  /// The least and the greatest coordinates on a coarse sample of each block.
  std::array<Vec2, 2> extent(const Domain &domain);

  /// The coordinates of one node.
  Vec2 node_coordinates(const Domain &domain, int block, int i, int j);
}
