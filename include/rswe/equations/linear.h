#pragma once

#include <rswe/equations/quantities.h>

namespace rswe::equations
{
  /**
   * The equations for small waves on a sea at rest (the paper, section 3, without its mean flow). They are
   * those of Nonlinear with H for h, and without the terms that are quadratic in u:
   *
   *   J eta_t = -(D_q phi^q + D_r phi^r)      phi^a = J H u^a
   *   u_q,t   =  J f u^r - D_q G              G = g eta
   *   u_r,t   = -J f u^q - D_r G
   *
   * The terms on a block's edge allow for a current, since LinearWithCurrent shares them.
   */
  struct Linear
  {
    static constexpr bool is_linear = true;
    static constexpr bool needs_basis = false;
    static constexpr bool is_thermal = false;

    enum : int
    {
      n_fluxes = flux::n_common
    };

    template <typename Number>
    RSWE_INLINE static Number depth(const Number &rest_depth, const Number & /*elevation*/)
    {
      return rest_depth;
    }

    template <typename Number>
    RSWE_INLINE static Fluxes<Number, n_fluxes>
    fluxes(const Unknowns<Number> &state, const Geometry<Number> &node, const Constants &constants)
    {
      const Pair<Number> up = node.contravariant(state.u);
      const Number column = node.jacobian * node.rest_depth;
      return {{scalar<Number>(constants.gravity) * state.elevation, column * up.q, column * up.r}};
    }

    template <typename Number, typename Derivatives>
    RSWE_INLINE static Tendency<Number> tendency(const Local<Number> &here, const Derivatives &d,
                                                 const Geometry<Number> & /*node*/,
                                                 const Constants & /*constants*/)
    {
      const Number turning = here.rotation * here.inverse_column;
      return {-d.divergence(flux::phi_q, flux::phi_r),
              {multiply_add<Number>(turning, here.phi.r, -d.along_q(flux::bernoulli)),
               multiply_add<Number>(-turning, here.phi.q, -d.along_r(flux::bernoulli))}};
    }

    template <typename Number>
    RSWE_INLINE static Pair<Number> carrier(const Unknowns<Number> & /*state*/,
                                            const Geometry<Number> & /*node*/,
                                            const Constants & /*constants*/)
    {
      return {constant<Number>(0), constant<Number>(0)};
    }

    /**
     * As Nonlinear::interface_penalty(), with F = H u_n and the normal component U_n of the current:
     *
     *   a   = theta sqrt(g H)                         b = (U_n - theta |U_n|) / 2
     *   s_h = ([F] - a [eta]) / 2 + b [eta]
     *   s_n = (g [eta] - a [F] / H) / 2 + b [u_n]     s_s = b [u_s]
     */
    template <typename Number>
    RSWE_INLINE static EdgePenalty<Number>
    interface_penalty(const EdgeState<Number> &inner, const EdgeState<Number> &other, const Number &theta,
                      const double g, const Number &current_n)
    {
      const Number mean_depth = 0.5 * (inner.rest_depth + other.rest_depth);
      const Number speed = theta * square_root<Number>(scalar<Number>(g) * mean_depth);
      const Number advection = 0.5 * (current_n - theta * magnitude(current_n));
      const Number flux_jump = inner.rest_depth * inner.u_n - other.rest_depth * other.u_n;
      const Number step = inner.elevation - other.elevation;
      return {0.5 * (flux_jump - speed * step) + advection * step,
              0.5 * (scalar<Number>(g) * step - speed * flux_jump / mean_depth) +
                advection * (inner.u_n - other.u_n),
              advection * (inner.u_s - other.u_s)};
    }

    /// s_h - H u_n - U_n eta.
    template <typename Number>
    RSWE_INLINE static Number volume_inflow(const EdgeState<Number> &inner,
                                            const EdgePenalty<Number> &penalty, const Number &current_n)
    {
      return penalty.s_h - inner.rest_depth * inner.u_n - current_n * inner.elevation;
    }

    /// g eta (s_h - H u_n) + H (u_n s_n + u_s s_s) - U_n E, with the energy E = H |u|^2 / 2 + g eta^2 / 2.
    template <typename Number>
    RSWE_INLINE static Number energy_inflow(const EdgeState<Number> &inner,
                                            const EdgePenalty<Number> &penalty, const double g,
                                            const Number &current_n)
    {
      const Number head = scalar<Number>(g) * inner.elevation;
      const Number energy = inner.rest_depth * (0.5 * (inner.u_n * inner.u_n + inner.u_s * inner.u_s)) +
                            0.5 * head * inner.elevation;
      return head * (penalty.s_h - inner.rest_depth * inner.u_n) +
             inner.rest_depth * (inner.u_n * penalty.s_n + inner.u_s * penalty.s_s) - current_n * energy;
    }
  };
}
