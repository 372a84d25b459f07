#pragma once

#include "rows.h"

namespace rswe::scheme::kernel::RSWE_INSTRUCTION_SET
{
  /// Adds the sources of a run of nodes to @p extras.
  template <Equations equations>
  void add_sources(const PatchView &patch, const Stage<Number> &stage, const int j, const Run &run,
                   const ScratchRow fluxes, const ScratchRow extras, Totals &totals)
  {
    const Row<double> metric(patch.geometry, j), sources(patch.source, j), columns(patch.lines[0], 0);
    const Row<Number> state(stage.state, j);
    const double row_weight = patch.lines[1](line::weight, j, 0);
    Pack volume = zero(), energy = zero();
    for (int i = run.begin; i < run.end; i += lanes)
    {
      const Pack rest_depth = metric(geometry::depth, i);
      const Pack inverse_depth =
        where(rest_depth > zero(), 1 / flow_depth<equations>(rest_depth, state(unknown::eta, i)));
      const Pack mass = metric(geometry::jacobian, i) * sources(source::mass, i);
      const Pair push = {
        multiply_add(sources(source::stress_q, i), inverse_depth, sources(source::acceleration_q, i)),
        multiply_add(sources(source::stress_r, i), inverse_depth, sources(source::acceleration_r, i))};
      extras.add(unknown::eta, i, mass);
      extras.add(unknown::u_q, i, push.q);
      extras.add(unknown::u_r, i, push.r);

      const Pack weight = columns(line::weight, i);
      volume = multiply_add(weight, mass, volume);
      energy = multiply_add(
        weight, multiply_add(fluxes(flux::bernoulli, i), mass, dot(fluxes.pair(flux::phi_q, i), push)),
        energy);
    }
    totals.volume_forcing += row_weight * volume;
    totals.energy_forcing += row_weight * energy;
  }

  /// Relaxes the elevation of a run of nodes, and leaves the rate at which their velocity is damped.
  template <Equations equations>
  void add_damping(const PatchView &patch, const Stage<Number> &stage, const int j, const Run &run,
                   const ScratchRow fluxes, const ScratchRow extras, Totals &totals)
  {
    const Row<double> metric(patch.geometry, j), rates(patch.damping, j), columns(patch.lines[0], 0);
    const Row<Number> state(stage.state, j);
    const double row_weight = patch.lines[1](line::weight, j, 0);
    const bool has_nonlinear_drag = patch.has_nonlinear_drag;
    Pack volume = zero(), energy = zero();
    for (int i = run.begin; i < run.end; i += lanes)
    {
      const Pack elevation = state(unknown::eta, i);
      const Pack relaxation = rates(damping::relaxation, i);
      Pack rate = rates(damping::linear, i) + relaxation;
      if (has_nonlinear_drag)
      {
        const Pair u = state.pair(unknown::u_q, i);
        const Pack rest_depth = metric(geometry::depth, i);
        const Pack root = inverse_cube_root(
          select(rest_depth > zero(), flow_depth<equations>(rest_depth, elevation), broadcast(1)));
        const Pack friction = multiply_add(rates(damping::manning, i), root, rates(damping::quadratic, i));
        rate = multiply_add(square_root(maximum(dot(u, raise(metric, i, u)), zero())),
                            (root * root) * (root * friction), rate);
      }
      extras.set(extra::drag_rate, i, rate);

      const Pack mass = -relaxation * elevation * metric(geometry::jacobian, i);
      extras.add(unknown::eta, i, mass);
      const Pack weighted = columns(line::weight, i) * mass;
      volume += weighted;
      energy = multiply_add(weighted, fluxes(flux::bernoulli, i), energy);
    }
    totals.volume_forcing += row_weight * volume;
    totals.energy_forcing += row_weight * energy;
  }

  /**
   * Adds drag to the velocity's @p tendency. Where the drag is too fast for the step, the whole tendency is
   * slowed instead, which keeps the balance between drag and the other forces.
   */
  inline Pair with_drag(const Pair &tendency, const Pair &u, const Pack &rate, const double drag_time)
  {
    const Pack slowing = 1 / maximum(drag_time * rate, broadcast(1));
    return {slowing * multiply_add(-rate, u.q, tendency.q), slowing * multiply_add(-rate, u.r, tendency.r)};
  }
}
