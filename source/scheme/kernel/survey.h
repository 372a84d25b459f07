#pragma once

#include "advection.h"

namespace rswe::scheme::kernel::RSWE_INSTRUCTION_SET
{
  /// Finds the next time step and any sign of failure while a row is still in the cache.
  template <Equations equations>
  class Surveyor
  {
  public:
    [[gnu::flatten]] void look(const PatchView &patch, const Stage<Number> &stage, const int j, const Run run)
    {
      const GeometryRow metric(patch.geometry, j);
      const WeightRow columns(patch.weights[0], 0);
      const StateRow state(stage.state, j);
      Surveyor seen = *this;
      const auto visit = [&](const Spot at)
      {
        const Pack rest_depth = metric(geometry::depth, at);
        const Mask is_wet = rest_depth * columns(weights::weight, at) > zero();
        const Pack elevation = where(is_wet, state(unknown::eta, at));
        const Pack depth = flow_depth<equations>(rest_depth, elevation);
        const Pair u = state.pair(unknown::u_q, at);

        Pair carrier = {zero(), zero()};
        if constexpr (equations == Equations::nonlinear)
          carrier = raise(metric, at, u);
        if constexpr (equations == Equations::linear_with_advection)
        {
          const Pair flow = Advection(patch, at, j).velocity();
          carrier = {flow.q / metric(geometry::jacobian, at), flow.r / metric(geometry::jacobian, at)};
        }
        const Pack c_squared = patch.gravity * depth;
        const Pack rate = maximum(magnitude(carrier.q) + square_root(c_squared * metric(geometry::g_qq, at)),
                                  magnitude(carrier.r) + square_root(c_squared * metric(geometry::g_rr, at)));

        seen.wave_rate = maximum(where(is_wet, rate), seen.wave_rate);
        seen.largest_elevation = maximum(magnitude(elevation), seen.largest_elevation);
        // Zero times anything that is not finite is NaN, which stays in the sum.
        seen.faults += where(is_wet, select(depth > zero(), 0 * (elevation + u.q + u.r), broadcast(1)));
      };
      for_each_pack(run.begin, run.end, visit);
      *this = seen;
    }

    Survey result() const
    {
      return {largest_lane(wave_rate), largest_lane(largest_elevation), sum_of_lanes(faults) == 0};
    }

  private:
    Pack wave_rate = zero();
    Pack largest_elevation = zero();
    Pack faults = zero();
  };
}
