#pragma once

#include <rswe/grid/extreme.h>
#include <rswe/state/grid_state.h>

/// Numbers that describe the whole state. All of these are collective.
namespace rswe::state
{
  using grid::Extreme;

  /// The active node at which `measure(water, i, j)` is largest.
  template <typename Measure>
  Extreme largest(const GridState &state, const Measure &measure)
  {
    std::vector<Extreme> of_patches(state.n_patches());
    parallel::for_each(state.n_patches(),
                       [&](const std::size_t p)
                       {
                         const PatchState &water = state[p];
                         double best = -HUGE_VAL;
                         std::array<int, 2> at = {};
                         water.patch.for_each_active(
                           [&](const int i, const int j)
                           {
                             if (const double value = measure(water, i, j); value > best)
                             {
                               best = value;
                               at = {i, j};
                             }
                           });
                         of_patches[p] = {
                           best,
                           {water.patch.coordinates(at[0], at[1]), water.patch.rest_depth(at[0], at[1])},
                           water.elevation(at[0], at[1])};
                       });
    Extreme mine;
    for (const Extreme &extreme : of_patches)
      mine = extreme.value > mine.value ? extreme : mine;
    return grid::largest_of_ranks(mine);
  }

  /// The node that limits the time step, with its wave rate.
  Extreme fastest_wave(const GridState &state);

  /// The node with the largest |u| / c.
  Extreme highest_froude_number(const GridState &state);

  struct Integrals
  {
    double volume = 0;
    double energy = 0;
    /// The integral of the relative vorticity.
    double vorticity = 0;
    double enstrophy = 0;
    double max_froude = 0;
    double wet_area = 0;
    /// The integral of h b. It is zero unless the model is thermal.
    double buoyancy = 0;
  };

  /// Of one grid, whatever covers it.
  Integrals integrate(const GridState &state);

  /// Each place counts once, on the finest grid that has it.
  Integrals integrate(const Grids &grids);

  struct ErrorNorms
  {
    /// The root of the area mean of the squared errors in eta, u, v and the buoyancy together.
    double l2 = 0;
    double l2_elevation = 0;
    double max = 0;
    double l2_buoyancy = 0;
  };

  ErrorNorms measure_error(const Grids &grids, const flow::Interface &exact, double time);

  /// What a grid with flooding has flooded of the ground that was dry at the start.
  struct Flood
  {
    double area = 0;
    /// The highest such ground and its place. All three are infinite if there is none.
    double runup = -HUGE_VAL;
    Vec2 place = {HUGE_VAL, HUGE_VAL};
  };

  /// With @p only_uncovered it leaves out what finer grids stand for.
  Flood measure_flood(const GridState &state, bool only_uncovered);
}
