#pragma once

#include <rswe/sbp/interior.h>

#include "rows.h"

/**
 * The derivative D at a pack of nodes. Each stencil takes `value(k)`, the pack that lies k nodes ahead.
 *
 * Next to land, a node sees only the nodes j that it reaches over water. With sums over those,
 *
 *   gradient psi = sum D_ij (psi_j - psi_i)          divergence phi = sum D_ij (phi_j + phi_i)
 *
 * Without land both are D. With land they stay each other's adjoint, so the coast adds
 * neither mass nor energy.
 */
namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /// Calls @p work with the patch's order as a constant.
  template <typename Work>
  auto with_order(const PatchView &patch, const Work &work)
  {
    switch (patch.order)
    {
      case 2:
        return work(std::integral_constant<int, 2>());
      case 4:
        return work(std::integral_constant<int, 4>());
      case 6:
        return work(std::integral_constant<int, 6>());
      default:
        return work(std::integral_constant<int, 8>());
    }
  }

  /// The undivided difference of the order @p s, over the nodes 0 to s.
  template <int s, typename Value>
  Pack undivided_difference(const Value &value)
  {
    Pack sum = value(0);
#pragma GCC unroll 8
    for (int k = 1; k <= s; ++k)
      sum = multiply_add(broadcast(sbp::difference_coefficient(s, k)), value(k), sum);
    return sum;
  }

  /// The stencil of the interior, whose coefficients are constants.
  template <int order>
  struct Central
  {
    template <typename Value>
    Pack gradient(const Value &value) const
    {
      constexpr int reach = sbp::interior_reach(order);
      Pack sum = scalar<Pack>(sbp::central_coefficient(order, 1)) * (value(1) - value(-1));
#pragma GCC unroll 4
      for (int k = 2; k <= reach; ++k)
        sum = multiply_add(broadcast(sbp::central_coefficient(order, k)), value(k) - value(-k), sum);
      return sum;
    }

    template <typename Value>
    Pack divergence(const Value &value) const
    {
      return gradient(value);
    }
  };

  /// Whether land hides the node @p k places ahead. The @p clearance is that behind, as `q`, and ahead, as
  /// `r`.
  inline LaneMask is_out_of_reach(const Pair &clearance, const int k)
  {
    return k < 0 ? clearance.q < broadcast(-k) : clearance.r < broadcast(k);
  }

  /**
   * The central stencil beside land. Its coefficients sum to zero, so the gradient above is the whole stencil
   * with psi_i in place of each node that is out of reach, and the divergence is that with -phi_i.
   */
  template <int order>
  class CentralBesideLand
  {
  public:
    explicit CentralBesideLand(const Pair &clearance) : clearance(clearance) {}

    template <typename Value>
    Pack gradient(const Value &value) const
    {
      return with_stand_in(value, value(0));
    }

    template <typename Value>
    Pack divergence(const Value &value) const
    {
      return with_stand_in(value, -value(0));
    }

  private:
    template <typename Value>
    Pack with_stand_in(const Value &value, const Pack &stand_in) const
    {
      return Central<order>().gradient([&](const int k)
                                       { return select(is_out_of_reach(clearance, k), stand_in, value(k)); });
    }

    Pair clearance;
  };

  /// A stencil with coefficients of its own for each node. If it is @p masked, land may cut it short.
  template <int reach, bool masked>
  class Banded
  {
  public:
    template <typename Coefficient>
    explicit Banded(const Coefficient &coefficient, const Pair &clearance = Pair{zero(), zero()})
    {
#pragma GCC unroll 16
      for (int k = -reach; k <= reach; ++k)
        if (k != 0)
        {
          Pack &kept = coefficients[reach + k];
          kept = coefficient(k);
          if constexpr (masked)
          {
            const LaneMask is_blocked = is_out_of_reach(clearance, k);
            blocked += where(is_blocked, kept);
            kept = select(is_blocked, zero(), kept);
          }
        }
    }

    template <typename Value>
    Pack gradient(const Value &value) const
    {
      const Pack center = value(0);
      Pack behind = zero(), ahead = zero();
#pragma GCC unroll 8
      for (int k = 1; k <= reach; ++k)
      {
        behind = multiply_add(coefficients[reach - k], value(-k) - center, behind);
        ahead = multiply_add(coefficients[reach + k], value(k) - center, ahead);
      }
      return behind + ahead;
    }

    template <typename Value>
    Pack divergence(const Value &value) const
    {
      // A row of D sums to zero, so the sum of the coefficients that are left is -blocked - D_ii.
      return masked ? multiply_add(Pack(-2 * blocked), value(0), gradient(value)) : gradient(value);
    }

  private:
    Pack coefficients[2 * reach + 1];
    Pack blocked = zero();
  };

  /// The stencil along direction @p d for a pack of row @p j.
  template <int order, Path path, int d>
  auto make_stencil(const PatchView &patch, const Spot at, const int j)
  {
    constexpr int reach = sbp::closure_reach(order);
    const auto from_table = [&](const int k)
    {
      return d == 0 ? Row<const Real, 2 * reach + 1>(patch.derivatives[0], 0)(reach + k, at)
                    : broadcast(typed(patch.derivatives[1])(reach + k, j, 0));
    };
    const auto clearance = [&]
    {
      return patch.coast ? CoastRow(patch.coast, j).pair(coast::clearance + 2 * d, at)
                         : Pair{broadcast(reach), broadcast(reach)};
    };

    if constexpr (path == Path::general)
      return Banded<reach, true>(from_table, clearance());
    else if constexpr (path == Path::coast)
      return CentralBesideLand<order>(clearance());
    else if constexpr (path == Path::closures || (path == Path::q_closure && d == 0))
      return Banded<reach, false>(from_table);
    else
      return Central<order>();
  }
}
