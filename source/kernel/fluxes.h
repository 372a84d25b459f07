#pragma once

#include "rows.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /// Writes the fluxes of one row into scratch, from the state as it was before this stage.
  template <typename System>
  class FluxWriter
  {
  public:
    FluxWriter(const PatchView &patch, const Task<Number> &task, const int j, const ScratchRow fluxes)
      : nodes(patch, j),
        state(task.state, j),
        potential(patch.potential, j),
        has_potential(patch.potential),
        constants(patch.constants),
        fluxes(fluxes)
    {
    }

    void prefetch(const std::ptrdiff_t i) const
    {
      nodes.prefetch(i);
      state.prefetch(i);
    }

    void form(const Spot at) const
    {
      auto [values] = of_state(at);
      if (has_potential)
        values[flux::bernoulli] += potential(0, at);
#pragma GCC unroll 16
      for (int c = 0; c < System::n_fluxes; ++c)
        fluxes.set(c, at.i, values[c]);
    }

  private:
    equations::Fluxes<Pack, System::n_fluxes> of_state(const Spot at) const
    {
      if constexpr (System::is_thermal)
        return System::fluxes(unknowns_at(state, at), state(thermal_unknown::content, at), nodes(at),
                              constants);
      else
        return System::fluxes(unknowns_at(state, at), nodes(at), constants);
    }

    NodeRow<System> nodes;
    UnknownsRow<System> state;
    Row<const Real, 1> potential;
    bool has_potential;
    equations::Constants constants;
    ScratchRow fluxes;
  };

  /// The equations::power() of a @p tendency at the pack @p i of a row with these @p fluxes.
  template <typename System>
  Pack power_at(const ScratchRow fluxes, const std::ptrdiff_t i, const Tendency &tendency)
  {
    const Pack power = equations::power(fluxes(flux::bernoulli, i), fluxes.pair(flux::phi_q, i), tendency);
    if constexpr (System::is_thermal)
      return power + Thermal::rest_of_power(fluxes(Thermal::flux_contrast, i), fluxes(Thermal::flux_lift, i),
                                            tendency);
    else
      return power;
  }
}
