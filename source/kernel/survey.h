#pragma once

#include "rows.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /// Finds the next time step and any sign of failure, from each pack as soon as it is updated.
  template <typename System>
  class Surveyor
  {
  public:
    /// `if_water(value)` is zero in the lanes that the sweep does not update. Only the thermal system
    /// has a @p content.
    template <typename IfWater>
    void look(const equations::Unknowns<Pack> &state, const Pack &content,
              const equations::Geometry<Pack> &node, const equations::Constants &constants,
              const IfWater &if_water)
    {
      const Pack elevation = if_water(state.elevation), depth = System::depth(node.rest_depth, elevation);
      Pack c_squared = scalar<Pack>(constants.gravity) * depth;
      if constexpr (System::is_thermal)
      {
        const Pack contrast = Thermal::contrast(content, depth);
        c_squared = Thermal::buoyancy(contrast, constants.gravity) * depth;
        faults += if_water(select(contrast > broadcast(-1), 0 * contrast, broadcast(1)));
      }
      const Pair &u = state.u, carrier = System::carrier(state, node, constants),
                 rates = equations::wave_rates(carrier, c_squared, node);

      wave_rate = maximum(if_water(maximum(rates.q, rates.r)), wave_rate);
      largest_elevation = maximum(magnitude(elevation), largest_elevation);
      if constexpr (!System::is_linear)
        excess_speed = maximum(if_water(dot(u, carrier) - c_squared), excess_speed);
      // Zero times anything that is not finite is NaN, which stays in the sum.
      faults += if_water(select(depth > zero(), 0 * (elevation + u.q + u.r), broadcast(1)));
    }

    Survey result() const
    {
      return {largest_lane(wave_rate), largest_lane(largest_elevation), sum_of_lanes(faults) == 0,
              largest_lane(excess_speed) > 0};
    }

  private:
    Pack wave_rate = zero();
    Pack largest_elevation = zero();
    /// The largest |u|^2 - c^2.
    Pack excess_speed = zero();
    Pack faults = zero();
  };
}
