#pragma once

#include <rswe/state/grid_state.h>

/// @file
/// The tracers of a state, each by its number in Problem::tracers. All functions but the first two
/// are collective.

namespace rswe::state
{
  /// Where the tracers start among the values that GridState::sample() gives for a place. They follow each
  /// other in their order. Without tracers it is zero.
  std::size_t first_tracer_column(const GridState &state);

  /// The wet nodes that follow node (i, j) without a gap towards a @p side, but at most @p reach.
  int wet_nodes_towards(const PatchState &water, int i, int j, int side, int reach);

  /// The least and the largest value at the wet nodes, or at the dry ones if there is no water.
  std::pair<double, double> tracer_extremes(const GridState &state, std::size_t tracer);

  /// Gives all active nodes the tracer's initial values, and opens its account.
  void start_tracer(GridState &state, std::size_t tracer);

  /// Starts the account from the range that the water now has, with the tops of smooth peaks between the
  /// nodes, and brings dry ground into that range. The halos must be up to date.
  void open_tracer_account(GridState &state, std::size_t tracer);

  /// The integral of h c for each tracer, with h = H + eta. It is of one grid, whatever covers that.
  std::vector<double> tracer_contents(const GridState &state);

  /// The same for all grids. Each place counts once, on the finest grid that has it.
  std::vector<double> tracer_contents(const Grids &grids);

  struct TracerError
  {
    /// The root of the area mean of the squared error, where there is water.
    double l2 = 0;
    double max = 0;
  };

  TracerError measure_tracer_error(const Grids &grids, std::size_t tracer, const Field<double> &exact);
}
