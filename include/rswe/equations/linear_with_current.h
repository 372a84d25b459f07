#pragma once

#include <rswe/equations/linear.h>

namespace rswe::equations
{
  /**
   * Small waves on a constant current U (the paper, section 3). U carries each of eta and the Cartesian u and
   * v, for which psi stands here. The split form
   *
   *   J U . grad psi = (J U^a D_a psi + D_a(J U^a psi)) / 2
   *
   * conserves the discrete energy on a curved mesh, which the paper's vector-invariant form does not.
   */
  struct LinearWithCurrent : Linear
  {
    static constexpr bool needs_basis = true;

    /// The three psi follow each of these.
    enum : int
    {
      psi = flux::n_common,
      psi_q = psi + 3,
      psi_r = psi_q + 3,
      n_fluxes = psi_r + 3
    };

    /// J U^q and J U^r.
    template <typename Number>
    RSWE_INLINE static Pair<Number> area_current(const Geometry<Number> &node, const Constants &constants)
    {
      const auto along_x = scalar<Number>(constants.current[0]),
                 along_y = scalar<Number>(constants.current[1]);
      return {along_x * node.y.r - along_y * node.x.r, along_y * node.x.q - along_x * node.y.q};
    }

    template <typename Number>
    RSWE_INLINE static Fluxes<Number, n_fluxes>
    fluxes(const Unknowns<Number> &state, const Geometry<Number> &node, const Constants &constants)
    {
      const auto [waves] = Linear::fluxes(state, node, constants);
      const Pair<Number> up = node.contravariant(state.u), current = area_current(node, constants);
      const Number eta = state.elevation, u = dot(up, node.x), v = dot(up, node.y);
      return {{waves[0], waves[1], waves[2], eta, u, v, current.q * eta, current.q * u, current.q * v,
               current.r * eta, current.r * u, current.r * v}};
    }

    template <typename Number, typename Derivatives>
    RSWE_INLINE static Tendency<Number> tendency(const Local<Number> &here, const Derivatives &d,
                                                 const Geometry<Number> &node, const Constants &constants)
    {
      const Pair<Number> current = area_current(node, constants);
      const Number of_eta = transport(0, current, d), of_u = transport(1, current, d),
                   of_v = transport(2, current, d);

      Tendency<Number> sum = Linear::tendency(here, d, node, constants);
      sum -= {of_eta,
              {here.inverse_jacobian * multiply_add<Number>(of_u, node.x.q, of_v * node.y.q),
               here.inverse_jacobian * multiply_add<Number>(of_u, node.x.r, of_v * node.y.r)}};
      return sum;
    }

    template <typename Number>
    RSWE_INLINE static Pair<Number> carrier(const Unknowns<Number> & /*state*/, const Geometry<Number> &node,
                                            const Constants &constants)
    {
      const Pair<Number> current = area_current(node, constants);
      return {current.q / node.jacobian, current.r / node.jacobian};
    }

  private:
    /// J U . grad of psi number @p n.
    template <typename Number, typename Derivatives>
    RSWE_INLINE static Number transport(const int n, const Pair<Number> &current, const Derivatives &d)
    {
      return 0.5 * (dot<Number>(current, {d.along_q(psi + n), d.along_r(psi + n)}) +
                    (d.along_q(psi_q + n) + d.along_r(psi_r + n)));
    }
  };
}
