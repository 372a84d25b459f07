#pragma once

#include <rswe/base/arithmetic.h>

/**
 * The physics at one node. Nothing here knows of arrays, stencils or time steps.
 *
 * A block's node indices (q, r) are its coordinates, so the spacing is 1. With the position X, the tangents
 * are e_q = D_q X and e_r = D_r X, where D is the SBP derivative. A vector u has the covariant
 * components u_a = u . e_a and the contravariant ones u^a = g^ab u_b, with u = u^q e_q + u^r e_r. The
 * area of a cell is J = |e_q x e_r|.
 *
 * A *system* is a struct with the members of Nonlinear, which is the one to read first.
 * A `Number` is a double, a dual number or a pack of doubles or floats: see base/arithmetic.h.
 * "The paper" is K. Duru and C. Xu, arXiv:2601.02513.
 */
namespace rswe::equations
{
  /// The components of a vector along q and r.
  template <typename Number>
  struct Pair
  {
    Number q;
    Number r;
  };

  /// Of one covariant and one contravariant pair, this is the product of the vectors.
  template <typename Number>
  RSWE_INLINE Number dot(const Pair<Number> &a, const Pair<Number> &b)
  {
    return multiply_add<Number>(a.q, b.q, a.r * b.r);
  }

  template <typename Number>
  struct Unknowns
  {
    /// eta, the height of the surface above its level at rest.
    Number elevation;
    /// The covariant components of the velocity.
    Pair<Number> u;
  };

  /// What does not change at a node.
  template <typename Number>
  struct Geometry
  {
    Number g_qq, g_qr, g_rr;
    Number jacobian;
    /// H.
    Number rest_depth;
    /// The x and the y components of e_q and e_r. Only a system that `needs_basis` is given them.
    Pair<Number> x, y;

    /// u^a = g^ab u_b.
    RSWE_INLINE Pair<Number> contravariant(const Pair<Number> &u) const
    {
      return {multiply_add<Number>(g_qq, u.q, g_qr * u.r), multiply_add<Number>(g_rr, u.r, g_qr * u.q)};
    }
  };

  struct Constants
  {
    double gravity;
    /// The x and y components of U, the current about which the linear model is taken.
    double current[2];
  };

  /// The quantities that a system differentiates. Every system has these three first, and may add its own.
  namespace flux
  {
    enum : int
    {
      /// G, the Bernoulli potential. It is the derivative of the energy by the mass.
      bernoulli,
      /// phi^a = J h u^a, the mass flux through a grid line. It is the derivative of the energy by u_a.
      phi_q,
      phi_r,
      n_common
    };
  }

  template <typename Number, int count>
  struct Fluxes
  {
    Number values[count];
  };

  /// What a tendency needs of the node itself, beside derivatives.
  template <typename Number>
  struct Local
  {
    Pair<Number> phi;
    /// J f.
    Number rotation;
    /// 1 / (J h), which turns phi^a into u^a, and 1 / J.
    Number inverse_column;
    Number inverse_jacobian;
  };

  /// The rates of change of J eta, of the covariant velocity, and of the Thermal system's J h tau.
  template <typename Number>
  struct Tendency
  {
    Number mass;
    Pair<Number> force;
    Number content = Number();

    RSWE_INLINE void operator+=(const Tendency &other)
    {
      mass += other.mass;
      force = {force.q + other.force.q, force.r + other.force.r};
      content += other.content;
    }

    RSWE_INLINE void operator-=(const Tendency &other)
    {
      mass -= other.mass;
      force = {force.q - other.force.q, force.r - other.force.r};
      content -= other.content;
    }
  };

  /// The rate at which a @p tendency changes the energy of a cell: G (J eta_t) + phi^a u_a,t.
  template <typename Number>
  RSWE_INLINE Number power(const Number &bernoulli, const Pair<Number> &phi, const Tendency<Number> &tendency)
  {
    return multiply_add<Number>(bernoulli, tendency.mass, dot(phi, tendency.force));
  }

  /// The water on the edge of a block, along the outward normal n and the tangent m = (n_y, -n_x).
  template <typename Number>
  struct EdgeState
  {
    Number elevation, u_n, u_s, rest_depth;
  };

  /// With k the inverse of the node's width, a penalty adds k s_h to eta_t and k (n s_n + m s_s) to u_t.
  template <typename Number>
  struct EdgePenalty
  {
    Number s_h, s_n, s_s;
  };

  /// How many spacings the fastest wave crosses in a second along q and r: |carrier^a| + sqrt(g h g^aa).
  template <typename Number>
  RSWE_INLINE Pair<Number> wave_rates(const Pair<Number> &carrier, const Number &c_squared,
                                      const Geometry<Number> &node)
  {
    return {magnitude(carrier.q) + square_root<Number>(c_squared * node.g_qq),
            magnitude(carrier.r) + square_root<Number>(c_squared * node.g_rr)};
  }
}
