#pragma once

#include <rswe/equations/quantities.h>

namespace rswe::equations
{
  /**
   * The nonlinear rotating shallow water equations in vector-invariant form (the paper, section 2), for
   * the depth h = H + eta:
   *
   *   eta_t + div(h u) = 0          u_t + (zeta + f) u_perp + grad G = 0
   *
   * In a block's coordinates, with the SBP derivative D (sections 5.1 and 5.2), these are
   *
   *   J eta_t = -(D_q phi^q + D_r phi^r)      phi^a = J h u^a              the mass flux through a grid line
   *   u_q,t   =  Z u^r - D_q G                G = |u|^2 / 2 + g eta        the Bernoulli potential
   *   u_r,t   = -Z u^q - D_r G                Z = D_q u_r - D_r u_q + J f  J times the absolute vorticity
   *
   * The paper has a flat bed, h for its unknown and Cartesian velocities. With eta, a lake at rest is exact
   * on any bed, and with covariant components the same text serves the sphere.
   */
  struct Nonlinear
  {
    static constexpr bool is_linear = false;
    static constexpr bool needs_basis = false;
    static constexpr bool is_thermal = false;

    /// The curl needs u_q of the rows around, as it was before they were updated.
    enum : int
    {
      flux_u_q = flux::n_common,
      n_fluxes
    };

    /// The depth that carries the flow.
    template <typename Number>
    RSWE_INLINE static Number depth(const Number &rest_depth, const Number &elevation)
    {
      return rest_depth + elevation;
    }

    template <typename Number>
    RSWE_INLINE static Fluxes<Number, n_fluxes>
    fluxes(const Unknowns<Number> &state, const Geometry<Number> &node, const Constants &constants)
    {
      const Pair<Number> up = node.contravariant(state.u);
      const Number column = node.jacobian * depth(node.rest_depth, state.elevation);
      const Number bernoulli = multiply_add<Number>(constant<Number>(0.5), dot(state.u, up),
                                                    scalar<Number>(constants.gravity) * state.elevation);
      return {{bernoulli, column * up.q, column * up.r, state.u.q}};
    }

    /// The kernel supplies @p d, the SBP derivatives of the fluxes at this node.
    template <typename Number, typename Derivatives>
    RSWE_INLINE static Tendency<Number> tendency(const Local<Number> &here, const Derivatives &d,
                                                 const Geometry<Number> & /*node*/,
                                                 const Constants & /*constants*/)
    {
      const Number z = here.rotation + (d.u_r_along_q() - d.along_r(flux_u_q));
      const Number turning = z * here.inverse_column;
      return {-d.divergence(flux::phi_q, flux::phi_r),
              {multiply_add<Number>(turning, here.phi.r, -d.along_q(flux::bernoulli)),
               multiply_add<Number>(-turning, here.phi.q, -d.along_r(flux::bernoulli))}};
    }

    /// The contravariant velocity of the current on which waves ride.
    template <typename Number>
    RSWE_INLINE static Pair<Number> carrier(const Unknowns<Number> &state, const Geometry<Number> &node,
                                            const Constants & /*constants*/)
    {
      return node.contravariant(state.u);
    }

    /**
     * The penalty on our side of an interface, with the @p other side in our directions. It replaces the mass
     * flux F = h u_n and G by their means over both sides, plus the damping of a Rusanov flux. With [.] our
     * value less theirs, h the mean depth, and @p theta 1 for upwinding or 0 to conserve energy:
     *
     *   a   = theta (sqrt(g h) + |mean F| / h)
     *   s_h = ([F] - a [G] / g) / 2
     *   s_n = ([G] - a [F] / h) / 2 - w u_s
     *   s_s = w u_n
     *   w   = (1 - theta sign(mean F)) [u_s] / 2
     *
     * The jump in u_s is a sheet of vorticity, and w is our share of it.
     * With upwinding, the side downstream takes all.
     */
    template <typename Number>
    RSWE_INLINE static EdgePenalty<Number>
    interface_penalty(const EdgeState<Number> &inner, const EdgeState<Number> &other, const Number &theta,
                      const double g, const Number & /*current_n*/)
    {
      return penalty_of_jumps<Number>(inner, other, theta, g,
                                      scalar<Number>(g) * (inner.elevation - other.elevation));
    }

    /// The same for any @p gravity, where the weight of the water adds @p pressure_jump to [G].
    template <typename Number, typename Gravity>
    RSWE_INLINE static EdgePenalty<Number>
    penalty_of_jumps(const EdgeState<Number> &inner, const EdgeState<Number> &other, const Number &theta,
                     const Gravity &gravity, const Number &pressure_jump)
    {
      const auto g = factor<Number>(gravity);
      const Number inner_depth = inner.rest_depth + inner.elevation,
                   other_depth = other.rest_depth + other.elevation;
      const Number inner_flux = inner_depth * inner.u_n, other_flux = other_depth * other.u_n;
      const Number mean_depth = 0.5 * (inner_depth + other_depth), inverse_depth = 1 / mean_depth;
      const Number mean_flux = 0.5 * (inner_flux + other_flux), flux_jump = inner_flux - other_flux;
      const Number slip = inner.u_s - other.u_s;
      const Number head_jump = pressure_jump + 0.5 * ((inner.u_n - other.u_n) * (inner.u_n + other.u_n) +
                                                      slip * (inner.u_s + other.u_s));
      const Number speed =
        theta * (square_root<Number>(g * mean_depth) + magnitude(mean_flux) * inverse_depth);

      const Number upwinding = where(mean_flux < 0, theta) - where(mean_flux > 0, theta);
      const Number sheet = 0.5 * (1 + upwinding) * slip;
      return {0.5 * (flux_jump - speed * head_jump * (1 / g)),
              0.5 * (head_jump - speed * flux_jump * inverse_depth) - sheet * inner.u_s, sheet * inner.u_n};
    }

    /// The volume that a metre of a block's edge lets in each second: s_h - F.
    template <typename Number>
    RSWE_INLINE static Number volume_inflow(const EdgeState<Number> &inner,
                                            const EdgePenalty<Number> &penalty, const Number & /*current_n*/)
    {
      return penalty.s_h - (inner.rest_depth + inner.elevation) * inner.u_n;
    }

    /**
     * The same for the energy h |u|^2 / 2 + g eta^2 / 2. Summation by parts leaves nothing else of its rate
     * of change (the paper, section 5.3), so the scheme is stable where this is not positive:
     *
     *   G (s_h - F) + h (u_n s_n + u_s s_s)
     */
    template <typename Number, typename Gravity>
    RSWE_INLINE static Number energy_inflow(const EdgeState<Number> &inner,
                                            const EdgePenalty<Number> &penalty, const Gravity &gravity,
                                            const Number &current_n)
    {
      const Number bernoulli =
        0.5 * (inner.u_n * inner.u_n + inner.u_s * inner.u_s) + factor<Number>(gravity) * inner.elevation;
      return bernoulli * volume_inflow(inner, penalty, current_n) +
             (inner.rest_depth + inner.elevation) * (inner.u_n * penalty.s_n + inner.u_s * penalty.s_s);
    }
  };
}
