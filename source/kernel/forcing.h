#pragma once

#include <rswe/equations/forces.h>

#include "fluxes.h"

/// Short passes go over a strip before it is updated, and leave the terms of the forcing in a row of scratch.
namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /// That row holds what is added to (J eta_t, u_q,t, u_r,t), the coefficient of the drag with the depth that
  /// it is found from, and what is added to the thermal system's J (h tau)_t.
  namespace extra
  {
    enum : int
    {
      drag_coefficient = unknown::count,
      depth,
      content,
      count
    };
  }

  using DampingRow = Row<const Real, damping::count>;

  /// Finds the sources and a sponge's pull on the elevation, and adds them to the @p totals.
  template <typename System>
  [[gnu::flatten]] void find_sources(const PatchView &patch, const Task<Number> &task, const int j,
                                     const Strip strip, const ScratchRow fluxes, const ScratchRow extras,
                                     Totals &totals)
  {
    const GeometryRow metric(patch.geometry, j);
    const UnknownsRow<System> state(task.state, j);
    const Row<const Real, source::count> sources(patch.source, j);
    const DampingRow rates(patch.damping, j);
    const WeightRow columns(patch.weights[0], 0);
    const bool has_coast = patch.coast && is_near_land(strip.path);
    Pack volume = zero(), energy = zero(), buoyancy = zero();
    const auto visit = [&](const Spot at)
    {
      const Pack elevation = state(unknown::eta, at);
      Pack rise = patch.has_relaxation ? Pack(-rates(damping::relaxation, at) * elevation) : zero();
      Pair push = {zero(), zero()};
      if (patch.source)
      {
        const Pack depth = System::depth(metric(geometry::depth, at), elevation);
        rise += sources(source::mass, at);
        push =
          equations::acceleration(sources.pair(source::acceleration_q, at),
                                  sources.pair(source::stress_q, at), where(depth > zero(), Pack(1 / depth)));
      }
      if (has_coast)
      {
        const CoastRow beside(patch.coast, j);
        const LaneMask is_water = beside(coast::clearance, at) >= zero();
        rise = where(is_water, rise);
        push = {where(is_water, Pack(beside(coast::share_q, at) * push.q)),
                where(is_water, Pack(beside(coast::share_r, at) * push.r))};
      }
      const Pack mass = metric(geometry::jacobian, at) * rise;
      extras.set(unknown::eta, at.i, mass);
      extras.set(unknown::u_q, at.i, push.q);
      extras.set(unknown::u_r, at.i, push.r);

      const Pack weight = columns(weights::weight, at);
      volume = multiply_add(weight, mass, volume);
      Tendency added = {mass, push};
      if constexpr (System::is_thermal)
      {
        // Water that is added has the buoyancy of its place, except that a sponge brings its target's.
        const Pack contrast = fluxes(Thermal::flux_contrast, at.i);
        const Row<const Real, pull::count> pulls(patch.pull, j);
        const Pack mixing = patch.pull ? Pack(metric(geometry::jacobian, at) *
                                              (pulls(pull::content, at) - contrast * pulls(pull::depth, at)))
                                       : zero();
        added.content = multiply_add(contrast, mass, mixing);
        extras.set(extra::content, at.i, added.content);
        buoyancy = multiply_add(
          weight, Thermal::buoyancy_gain(contrast, mass, mixing, patch.constants.gravity), buoyancy);
      }
      energy = multiply_add(weight, power_at<System>(fluxes, at.i, added), energy);
    };
    for_each_pack(strip.begin, strip.end, visit);
    const Scalar row_weight = typed(patch.weights[1])(weights::weight, j, 0);
    totals.volume_forcing += row_weight * volume;
    totals.energy_forcing += row_weight * energy;
    if constexpr (System::is_thermal)
      totals.buoyancy_forcing += row_weight * buoyancy;
  }

  /// Adds what the fronts give to the nodes beside them, or starts the row with it if it has no sources.
  [[gnu::flatten]] inline void add_terms_of_fronts(const PatchView &patch, const int j, const Strip strip,
                                                   const ScratchRow extras)
  {
    const Row<const Real, unknown::count> terms(patch.from_fronts, j);
    const bool has_sources = patch.source || patch.has_relaxation;
    for_each_pack(strip.begin, strip.end,
                  [&](const Spot at)
                  {
                    for (int c = 0; c < unknown::count; ++c)
                      extras.set(c, at.i, has_sources ? Pack(extras(c, at.i) + terms(c, at)) : terms(c, at));
                  });
  }

  /// Finds the coefficient of a drag with Manning's law. The cube root is a long chain of operations that
  /// wait for each other. It would stall the update, and even here it is a fifth faster in two loops than in
  /// one.
  template <typename System>
  [[gnu::flatten]] void find_drag_coefficients(const PatchView &patch, const Task<Number> &task, const int j,
                                               const Strip strip, const ScratchRow extras)
  {
    const GeometryRow metric(patch.geometry, j);
    const UnknownsRow<System> state(task.state, j);
    const DampingRow rates(patch.damping, j);
    const auto start = [&](const Spot at)
    {
      // Lanes without water get any depth that keeps their result finite.
      const Pack depth =
        maximum(System::depth(metric(geometry::depth, at), state(unknown::eta, at)), broadcast(1e-20));
      extras.set(extra::depth, at.i, depth);
      extras.set(extra::drag_coefficient, at.i, rough_inverse_cube_root(depth));
    };
    const auto finish = [&](const Spot at)
    {
      const Pack root =
        refined_inverse_cube_root(extras(extra::depth, at.i), extras(extra::drag_coefficient, at.i));
      extras.set(
        extra::drag_coefficient, at.i,
        equations::drag_coefficient(rates(damping::quadratic, at), rates(damping::manning, at), root));
    };
    for_each_pack(strip.begin, strip.end, start);
    for_each_pack(strip.begin, strip.end, finish);
  }
}
