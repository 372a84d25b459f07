#pragma once

#include "advection.h"

namespace rswe::scheme::kernel::RSWE_INSTRUCTION_SET
{
  /// Finds the next time step and any sign of failure while a row is still in the cache.
  template <Equations equations>
  class Surveyor
  {
  public:
    void look(const PatchView &patch, const Stage<Number> &stage, const int j, const Run &run)
    {
      const Row<double> metric(patch.geometry, j), columns(patch.lines[0], 0);
      const Row<Number> state(stage.state, j);
      Surveyor seen = *this;
      for (int i = run.begin; i < run.end; i += lanes)
      {
        const Pack rest_depth = metric(geometry::depth, i);
        const Mask is_wet = rest_depth * columns(line::weight, i) > zero();
        const Pack elevation = where(is_wet, state(unknown::eta, i));
        const Pack depth = flow_depth<equations>(rest_depth, elevation);
        const Pair u = state.pair(unknown::u_q, i);

        Pair carrier = {zero(), zero()};
        if constexpr (equations == Equations::nonlinear)
          carrier = raise(metric, i, u);
        if constexpr (equations == Equations::linear_with_advection)
        {
          const Pair flow = Advection(patch, i, j).velocity();
          carrier = {flow.q / metric(geometry::jacobian, i), flow.r / metric(geometry::jacobian, i)};
        }
        const Pack c_squared = patch.gravity * depth;
        const Pack rate = maximum(magnitude(carrier.q) + square_root(c_squared * metric(geometry::g_qq, i)),
                                  magnitude(carrier.r) + square_root(c_squared * metric(geometry::g_rr, i)));

        seen.wave_rate = maximum(where(is_wet, rate), seen.wave_rate);
        seen.largest_elevation = maximum(magnitude(elevation), seen.largest_elevation);
        // Zero times anything that is not finite is NaN, which stays in the sum.
        seen.faults += where(is_wet, select(depth > zero(), 0 * (elevation + u.q + u.r), broadcast(1)));
      }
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
