#pragma once

#include "bytes.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /**
   * Looks at the state after a step, to find the next step's length and where the SBP scheme must give way.
   *
   * A node is *rough* if |u|^2 >= g h there, or if along q or r the three nodes around it include a dry one,
   * or, with h_min their least depth and tau = 0.01,
   *
   *   |eta_-1 - 2 eta_0 + eta_+1| > tau h_min          or          |u_-1 - 2 u_0 + u_+1| > tau sqrt(g h_min)
   *
   * The second differences are not taken across land or the edge of a block.
   */
  class SignFinder
  {
    /// What the scratch keeps of each node.
    enum : int
    {
      depth,
      elevation,
      u_x,
      u_y,
      u_z,
      count
    };
    /// This stands for the depth of a node that is not active.
    static constexpr Scalar absent = 1e30;

  public:
    SignFinder(const PatchView &patch, const FloodView &flood, Value *scratch)
      : patch(patch), flood(flood), rows(scratch)
    {
    }

    FloodSurvey run()
    {
      take_row(-1);
      take_row(0);
      for (int j = 0; j < patch.size[1]; ++j)
      {
        take_row(j + 1);
        const Window<1> window = rows.around<1>(j);
        for (int first = 0; first < patch.size[0]; first += chunk)
          if (const ChunkOfBytes roles(flood.roles, first, j); roles.has_any(role::within_reach))
            for_each_pack(
              first, first + chunk,
              [&](const std::ptrdiff_t i)
              { StateReader(flood.earlier ? flood.earlier : flood.state, j).prefetch(i); },
              [&](const Spot at) { judge(window, roles, at, j); });
      }
      return {largest_lane(wave_rate), largest_lane(largest_elevation), sum_of_lanes(n_wet),
              sum_of_lanes(faults) == 0, sum_of_lanes(n_drained) > 0};
    }

  private:
    void take_row(const int j) const
    {
      const ScratchRow row = rows[j];
      const StateReader state(flood.state, j);
      const GeometryRow metric(patch.geometry, j);
      const Row<const Real, dual_basis::count> duals(flood.duals, j);

      for (int first = -chunk; first <= patch.size[0]; first += chunk)
      {
        // Whatever was out of the last step's reach is still dry, and need not be read.
        const ChunkOfBytes roles(flood.roles, first, j);
        const bool has_halo = j < 0 || j == patch.size[1] || first < 0 || first + chunk > patch.size[0];
        const bool may_be_wet = roles.has_any(has_halo ? role::active : role::within_reach);
        const auto take = [&](const Spot at)
        {
          const Pack h = may_be_wet ? Pack(metric(geometry::depth, at) + state(unknown::eta, at)) : zero();
          row.set(depth, at.i, select(roles.has(at, role::active), h, broadcast(absent)));
          if (!may_be_wet)
            return;
          row.set(elevation, at.i, state(unknown::eta, at));
#pragma GCC unroll 3
          for (int c = 0; c < 3; ++c)
            row.set(u_x + c, at.i,
                    dot(state.pair(unknown::u_q, at),
                        {duals(dual_basis::q + c, at), duals(dual_basis::r + c, at)}));
        };
        if (may_be_wet)
        {
          state.prefetch(first);
          metric.prefetch(first);
          duals.prefetch(first);
        }
        for_each_pack(first, first + chunk, take);
      }
    }

    /// `value(c, k)` is component c of the node k places ahead.
    template <typename Value>
    LaneMask is_rough_along(const Value &value) const
    {
      constexpr Scalar tau = 0.01;
      const auto bend = [&](const int c) { return Pack((value(c, -1) + value(c, 1)) - 2 * value(c, 0)); };
      const Pack least = minimum(minimum(value(depth, -1), value(depth, 1)), value(depth, 0));
      const equations::Vector<Pack> of_u = {bend(u_x), bend(u_y), bend(u_z)};
      const LaneMask is_bent =
        (magnitude(bend(elevation)) > tau * least) |
        (equations::dot(of_u, of_u) > tau * tau * Scalar(patch.constants.gravity) * least);
      return (least <= Scalar(flood.dry_depth)) |
             (is_bent & (maximum(value(depth, -1), value(depth, 1)) < absent));
    }

    void judge(const Window<1> &window, const ChunkOfBytes &roles, const Spot at, const int j)
    {
      const equations::Geometry<Pack> node = NodeRow<equations::Nonlinear>(patch, j)(at);
      const StateReader state(flood.state, j);
      const LaneMask is_own =
        roles.has(at, role::active) & (WeightRow(patch.weights[0], 0)(weights::weight, at) > zero());
      const Pack h = window[0](depth, at.i), eta = state(unknown::eta, at);
      const Pair u = state.pair(unknown::u_q, at), up = node.contravariant(u);
      const Pack c_squared = Scalar(patch.constants.gravity) * h;

      const LaneMask is_wet = is_own & (h > Scalar(flood.dry_depth));
      const LaneMask is_rough =
        is_own & ((dot(u, up) >= c_squared) | (h < Scalar(flood.least_smooth_depth)) |
                  is_rough_along([&](const int c, const int k) { return window[0](c, at.i, k); }) |
                  is_rough_along([&](const int c, const int k) { return window[k](c, at.i); }));
      LaneMask is_drained = {};
      if (flood.earlier)
      {
        const Pack before = node.rest_depth + StateReader(flood.earlier, j)(unknown::eta, at);
        // Zero times anything that is not finite is NaN, for which no comparison holds.
        is_drained = is_own & roles.has(at, role::front, 0) & ~(h + 0 * (u.q + u.r) >= 0.5 * before);
      }
      store_bytes(&flood.signs(0, static_cast<int>(at.i), j), bit_if(is_wet, sign::wet) |
                                                                bit_if(is_rough, sign::rough) |
                                                                bit_if(is_drained, sign::drained));

      const Pair rates = equations::wave_rates(up, where(is_wet, c_squared), node);
      wave_rate = maximum(where(is_wet, maximum(rates.q, rates.r)), wave_rate);
      largest_elevation = maximum(where(is_wet, magnitude(eta)), largest_elevation);
      n_wet += where(is_wet, broadcast(1));
      n_drained += where(is_drained, broadcast(1));
      faults += where(is_own, Pack(0 * (eta + u.q + u.r)));
    }

    using StateReader = Row<const Real, unknown::count>;

    /// These are copies. A store of bytes might change anything else, so the compiler would read them again.
    const PatchView patch;
    const FloodView flood;
    const Ring<count, 3> rows;

    Pack wave_rate = zero();
    Pack largest_elevation = zero();
    Pack n_wet = zero();
    Pack n_drained = zero();
    Pack faults = zero();
  };
}
