#pragma once

/// @file
/// Gives a view of a run's present state.

#include <rswe/base/context.h>
#include <rswe/base/field.h>

#include <vector>

namespace rswe::grid
{
  class Grid;
}

namespace rswe::state
{
  class GridState;
}

namespace rswe::output
{
  /// Shows a run's present state to observers and to programs that embed the solver. It follows the run as
  /// that goes on, and covers all nested grids.
  class Solution
  {
  public:
    /// Takes the @p states of the main grid and then of any nested ones. Only the solver makes one.
    explicit Solution(std::vector<const state::GridState *> states) : states(std::move(states)) {}

    /// Returns the model time in seconds.
    double time() const;

    /// Returns how many steps the main grid has taken, with those before a checkpoint that it resumed from.
    long steps() const;

    /// Returns the context of the main grid.
    const Context &context() const;

    /**
     * Calls `visit(place, state, area)` for each node of this rank that is not land, one after another. With
     * flooding, a dry node has the bed's elevation. The areas are the scheme's weights in m^2, less what
     * finer grids cover, and a node that is wholly covered is left out.
     */
    void for_each_node(const std::function<void(const Place &, const State &, double)> &visit) const;

    /**
     * Returns a function that gives the state at the @p coordinates as it then is, from the finest grid at
     * each. A place on land or outside the mesh has none. Both calls are collective, with the same places on
     * all ranks. Finding the places costs most, so keep the function.
     */
    std::function<std::vector<std::optional<State>>()> probe(const std::vector<Vec2> &coordinates) const;

    /// @name The scheme's insides, whose headers are not installed
    /// @{

    /// Returns the states of all grids, of which the main one is the first.
    const std::vector<const state::GridState *> &grids() const { return states; }

    /// Returns the state of the main grid.
    const state::GridState &state() const { return *states.front(); }

    /// Returns the main grid.
    const grid::Grid &grid() const;
    /// @}

  private:
    std::vector<const state::GridState *> states;
  };
}
