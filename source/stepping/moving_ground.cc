#include <rswe/base/text.h>
#include <rswe/state/diagnostics.h>
#include <rswe/state/tracers.h>
#include <rswe/stepping/moving_ground.h>

namespace rswe::stepping
{
  bool MovingGround::is_part_of(const Problem &problem)
  {
    const std::vector<double> times = problem.initial_state->times_of_motion();
    return !times.empty() && problem.context.start_time < times.back();
  }

  MovingGround::MovingGround(grid::Grid &grid, state::GridState &state)
    : grid(grid), state(state), patches(state.n_patches())
  {
    const std::vector<double> times = grid.problem.initial_state->times_of_motion();
    start = times.front();
    end = times.back();
    const auto set_up_and_move = [&](const std::size_t p)
    {
      set_up(p, times);
      move_patch(p, grid.problem.context.start_time);
    };
    parallel::agree([&] { parallel::for_each(patches.size(), set_up_and_move); });
    for (const OfPatch &own : patches)
      largest = std::max(largest, own.largest_motion);
    largest = parallel::max(largest);
  }

  std::vector<double> MovingGround::OfPatch::uplift_at(const double time) const
  {
    std::vector<State> water(nodes.size());
    sampler->evaluate(time, 0, water.size(), water.data());
    std::vector<double> uplift(water.size());
    std::transform(water.begin(), water.end(), uplift.begin(), std::mem_fn(&State::elevation));
    return uplift;
  }

  void MovingGround::OfPatch::take_levels(const state::PatchState &water)
  {
    levels_before.resize(nodes.size());
    for (std::size_t n = 0; n < nodes.size(); ++n)
      levels_before[n] = water.elevation(nodes[n][0], nodes[n][1]) - present_uplift[n];
  }

  void MovingGround::take_levels()
  {
    for (std::size_t p = 0; p < patches.size(); ++p)
      patches[p].take_levels(state[p]);
  }

  void MovingGround::set_up(const std::size_t p, const std::vector<double> &times)
  {
    const Problem &problem = grid.problem;
    const grid::Patch &patch = state[p].patch;
    OfPatch &own = patches[p];
    const std::vector<mesh::NodeGeometry> geometry = patch.sample_geometry(patch.outer);
    std::vector<Place> places;
    patch.outer.for_each(
      [&](const int i, const int j)
      {
        if (patch.is_land(i, j))
          return;
        own.nodes.push_back({i, j});
        places.push_back({geometry[patch.outer.index(i, j)].coordinates, patch.rest_depth(i, j)});
      });
    own.sampler = problem.initial_state->sampler(places);
    own.last_uplift = own.uplift_at(end);
    own.present_uplift = problem.has_flooding() ? own.last_uplift : own.uplift_at(problem.context.start_time);
    own.take_levels(state[p]);

    for (const double time : times)
      for (const double uplift : own.uplift_at(time))
        own.largest_motion = std::max(own.largest_motion, std::abs(uplift));
    const bool must_stay_wet = !problem.has_flooding() && !problem.is_linear();
    for (std::size_t n = 0; n < places.size(); ++n)
      if (const double uplift = own.last_uplift[n];
          !std::isfinite(uplift) || (must_stay_wet && places[n].depth + uplift <= 0))
        throw InputError(problem.initial_state_origin,
                         concat("the earthquake lifts the water by ", uplift, " at ",
                                problem.domain.surface.describe(places[n].coordinates), ", where it is ",
                                places[n].depth, " deep"),
                         "Nothing may be dry. Raise Bathymetry/Minimum depth, or set `Equations/Flooding = "
                         "true`.");
  }

  void MovingGround::move_patch(const std::size_t p, const double time)
  {
    OfPatch &own = patches[p];
    if (own.largest_motion == 0)
      return;
    grid::Patch &patch = grid.patch_to_move(p);
    const NodeView<Real> unknowns = state[p].array(state::Array::swept),
                         peaks = state[p].array(state::Array::peaks);
    const std::vector<double> uplift = own.uplift_at(time);
    for (std::size_t n = 0; n < uplift.size(); ++n)
    {
      const auto [i, j] = own.nodes[n];
      // A wave arrives when the water moves against the ground, and not with it. Checkpoints do not hold
      // this level, so it must depend on the time alone.
      if (peaks && patch.inner.contains(i, j))
        peaks.set(peak::initial_elevation, i, j, own.levels_before[n] + uplift[n]);

      const double elevation = unknowns(unknown::eta, i, j);
      if (!grid.problem.has_flooding())
      {
        const double contrast = state[p].contrast(i, j);
        unknowns.add(unknown::eta, i, j, uplift[n] - own.present_uplift[n]);
        if (grid.problem.is_thermal())
          unknowns.set(thermal_unknown::content, i, j, contrast * state[p].flow_depth(i, j));
      }
      else if (uplift[n] != own.present_uplift[n])
      {
        // Going by way of the depth of the water keeps that exactly zero on dry ground.
        const double water = patch.rest_depth(i, j) + elevation;
        patch.move_bed(i, j, patch.settled_depth(i, j) + (own.last_uplift[n] - uplift[n]));
        unknowns.set(unknown::eta, i, j, water - patch.rest_depth(i, j));
      }
    }
    own.present_uplift = uplift;
    if (grid.problem.has_flooding())
      patch.copy_bed_to_sides();
  }

  void MovingGround::move_to(const double time)
  {
    const state::Integrals before = state::integrate(state);
    const std::vector<double> contents_before = tracer_contents(state);
    parallel::agree(
      [&] { parallel::for_each(patches.size(), [&](const std::size_t p) { move_patch(p, time); }); });
    const state::Integrals after = state::integrate(state);
    state.progress.budget.volume_forcing += after.volume - before.volume;
    state.progress.budget.energy_forcing += after.energy - before.energy;
    state.progress.budget.buoyancy_forcing += after.buoyancy - before.buoyancy;
    // Without flooding the bed stays, so the water that an uplift adds has the concentration of its place.
    const std::vector<double> contents = tracer_contents(state);
    for (std::size_t n = 0; n < contents.size(); ++n)
      state.progress.tracers[n].forcing += contents[n] - contents_before[n];
  }
}
