#pragma once

#include <rswe/equations/nonlinear.h>

namespace rswe::equations
{
  /**
   * The thermal shallow water equations, in which the flow carries a buoyancy b that takes the place of g:
   *
   *   eta_t + div(h u) = 0     b_t + u . grad b = 0     u_t + (zeta + f) u_perp + grad K + b grad eta + h
   * grad b / 2 = 0
   *
   * Here K = |u|^2 / 2. The scheme carries the *contrast* tau = theta - 1, where theta = sqrt(b / g), and its
   * fourth unknown is the *content* h tau. Both are zero where b = g, and all that follows is then Nonlinear.
   *
   * The energy h K + b (eta^2 - H^2) / 2 has these derivatives by eta and by the content:
   *
   *   G = K + b eta - tau V          V = g theta (eta - H)
   *
   * The water that flows between two nodes has the mean of their contrasts, which conserves the integrals of
   * h tau and of h b. The energy is then conserved if that water feels the difference [.] of the head
   *
   *   [G] + mean(tau) [V]  =  [K] + g theta_1 theta_2 [eta] + g mean(h theta) [theta]
   *
   * With A = G + tau V / 2, the sums of these over a stencil are
   *
   *   J (h tau)_t = -(D_a (tau phi^a) + tau D_a phi^a + phi^a D_a tau) / 2
   *   D_a A + (tau D_a V - V D_a tau) / 2          in place of Nonlinear's D_a G
   */
  struct Thermal : Nonlinear
  {
    static constexpr bool is_thermal = true;

    /// A takes the place of flux::bernoulli. These are tau, V and tau phi^a.
    enum : int
    {
      flux_contrast = Nonlinear::n_fluxes,
      flux_lift,
      carried_q,
      carried_r,
      n_fluxes
    };

    /// tau. It is zero where there is no water, so that land adds nothing that is not finite.
    template <typename Number>
    RSWE_INLINE static Number contrast(const Number &content, const Number &depth)
    {
      return where<Number>(depth > 0, content / depth);
    }

    RSWE_INLINE static double contrast_of_buoyancy(const double buoyancy, const double g)
    {
      return square_root(buoyancy / g) - 1;
    }

    template <typename Number>
    RSWE_INLINE static Number buoyancy(const Number &contrast, const double g)
    {
      return scalar<Number>(g) * (1 + contrast) * (1 + contrast);
    }

    /// V, the energy that a unit of content adds.
    template <typename Number>
    RSWE_INLINE static Number lift(const Number &contrast, const Number &elevation, const Number &rest_depth,
                                   const double g)
    {
      return scalar<Number>(g) * (1 + contrast) * (elevation - rest_depth);
    }

    template <typename Number>
    RSWE_INLINE static Fluxes<Number, n_fluxes> fluxes(const Unknowns<Number> &state, const Number &content,
                                                       const Geometry<Number> &node,
                                                       const Constants &constants)
    {
      const Pair<Number> up = node.contravariant(state.u);
      const Number h = depth(node.rest_depth, state.elevation), tau = contrast(content, h);
      const Number column = node.jacobian * h, half = constant<Number>(0.5);
      const Pair<Number> phi = {column * up.q, column * up.r};
      // A = K + g theta (eta + h tau / 2) has no term of the size g H, so small waves keep their digits.
      const Number head = multiply_add<Number>(half, dot(state.u, up),
                                               scalar<Number>(constants.gravity) * (1 + tau) *
                                                 multiply_add<Number>(half, content, state.elevation));
      return {{head, phi.q, phi.r, state.u.q, tau,
               lift(tau, state.elevation, node.rest_depth, constants.gravity), tau * phi.q, tau * phi.r}};
    }

    template <typename Number, typename Derivatives>
    RSWE_INLINE static Tendency<Number> tendency(const Local<Number> &here, const Derivatives &d,
                                                 const Geometry<Number> &node, const Constants &constants)
    {
      const Tendency<Number> plain = Nonlinear::tendency(here, d, node, constants);
      const Number half_tau = 0.5 * d.at_node(flux_contrast), half_lift = 0.5 * d.at_node(flux_lift);
      const Pair<Number> slope = {d.along_q(flux_contrast), d.along_r(flux_contrast)};
      return {plain.mass,
              {multiply_add<Number>(half_lift, slope.q,
                                    multiply_add<Number>(-half_tau, d.along_q(flux_lift), plain.force.q)),
               multiply_add<Number>(half_lift, slope.r,
                                    multiply_add<Number>(-half_tau, d.along_r(flux_lift), plain.force.r))},
              multiply_add<Number>(half_tau, plain.mass,
                                   -0.5 * (d.divergence(carried_q, carried_r) + dot(here.phi, slope)))};
    }

    /// What the difference of the head from node 1 to node 2 has beyond [A]: (tau_1 V_2 - V_1 tau_2) / 2.
    template <typename Number>
    RSWE_INLINE static Number rest_of_head(const Number &tau_1, const Number &lift_1, const Number &tau_2,
                                           const Number &lift_2)
    {
      return 0.5 * (tau_1 * lift_2 - lift_1 * tau_2);
    }

    /// What the power() of a @p tendency has beyond that with A for G: V (J (h tau)_t - tau J eta_t / 2).
    template <typename Number>
    RSWE_INLINE static Number rest_of_power(const Number &tau, const Number &lift,
                                            const Tendency<Number> &tendency)
    {
      return lift * multiply_add<Number>(-0.5 * tau, tendency.mass, tendency.content);
    }

    /// The rate of h b, where h changes at the rate @p rise and h tau_t is @p mixing.
    template <typename Number>
    RSWE_INLINE static Number buoyancy_gain(const Number &tau, const Number &rise, const Number &mixing,
                                            const double g)
    {
      return scalar<Number>(g) * (1 + tau) * ((1 + tau) * rise + 2 * mixing);
    }

    /// The water on the edge of a block.
    template <typename Number>
    struct Edge
    {
      EdgeState<Number> water;
      Number contrast;
    };

    /// The volume s_h has the contrast of the node. Beyond that, h tau_t gains k times the `mixing`.
    template <typename Number>
    struct Penalty
    {
      EdgePenalty<Number> water;
      Number mixing;

      /// What (h tau)_t gains, over k.
      RSWE_INLINE Number of_content(const Number &tau) const { return tau * water.s_h + mixing; }
    };

    /**
     * Nonlinear::interface_penalty() with the difference of the head for [G], and with g theta_1 theta_2 for
     * g. So its damping acts on the pressure, and leaves a front at rest alone. The true mass flux F - s_h
     * carries the mean contrast, as between any two nodes.
     */
    template <typename Number>
    RSWE_INLINE static Penalty<Number> interface_penalty(const Edge<Number> &inner, const Edge<Number> &other,
                                                         const Number &upwinding, const double g)
    {
      const EdgeState<Number> &ours = inner.water, &theirs = other.water;
      const Number our_theta = 1 + inner.contrast, their_theta = 1 + other.contrast;
      const Number gravity = scalar<Number>(g) * (our_theta * their_theta),
                   jump = inner.contrast - other.contrast;
      const Number our_depth = depth(ours.rest_depth, ours.elevation);
      const Number pressure_jump =
        gravity * (ours.elevation - theirs.elevation) +
        scalar<Number>(0.5 * g) *
          (our_depth * our_theta + depth(theirs.rest_depth, theirs.elevation) * their_theta) * jump;
      const EdgePenalty<Number> water = penalty_of_jumps(ours, theirs, upwinding, gravity, pressure_jump);
      return {water, 0.5 * (our_depth * ours.u_n - water.s_h) * jump};
    }

    /// The elevation at which water of the contrast @p tau has the pressure of the water @p outside.
    RSWE_INLINE static double elevation_at_same_pressure(const Edge<double> &outside, const double tau)
    {
      const EdgeState<double> &water = outside.water;
      return water.elevation +
             depth(water.rest_depth, water.elevation) * (outside.contrast - tau) / (1 + tau);
    }

    /**
     * Completes the penalty that an ordinary @p condition gives for the gravity b and for data of the
     * elevation_at_same_pressure(). Where the true mass flux F* = F - s_h comes in, it exchanges the node's
     * water for that of the data, at constant pressure and kinetic energy:
     *
     *   X = min(F*, 0) (1 - theta / theta_d)     h_t += k X     (h theta)_t += 0     u_t -= k X u / 2 h
     */
    template <typename Number>
    RSWE_INLINE static Penalty<Number> boundary_penalty(const Edge<Number> &inner, const double data_contrast,
                                                        const EdgePenalty<Number> &condition)
    {
      const EdgeState<Number> &water = inner.water;
      const Number h = depth(water.rest_depth, water.elevation);
      const Number exchange = minimum<Number>(h * water.u_n - condition.s_h, constant<Number>(0)) *
                              (data_contrast - inner.contrast) / (1 + data_contrast);
      const Number slowing = exchange / (2 * h);
      return {
        {condition.s_h + exchange, condition.s_n - slowing * water.u_n, condition.s_s - slowing * water.u_s},
        -(1 + inner.contrast) * exchange};
    }

    /// The energy that a metre of a block's edge lets in each second.
    template <typename Number>
    RSWE_INLINE static Number energy_inflow(const Edge<Number> &inner, const Penalty<Number> &penalty,
                                            const double g)
    {
      return Nonlinear::energy_inflow(inner.water, penalty.water, buoyancy(inner.contrast, g),
                                      constant<Number>(0)) +
             lift(inner.contrast, inner.water.elevation, inner.water.rest_depth, g) * penalty.mixing;
    }
  };
}
