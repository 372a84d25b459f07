#pragma once

#include <rswe/state/grid_state.h>

/// @file
/// Giving water to nodes that a stored state does not have. An elevation of NaN marks such a *gap*. All
/// functions are collective.

namespace rswe::state
{
  /// What a parent that floods has at a node of its child. The defaults stand for a parent that cannot tell.
  struct ParentsWater
  {
    /// The elevation, which on dry ground is that of the parent's bed.
    double surface = HUGE_VAL;
    double depth = 0;
  };

  /// For each patch and each of its inner nodes.
  using ParentsWaters = std::vector<std::vector<ParentsWater>>;

  /// Interpolates the state of a @p parent. Where that has no water, or far too little, there is a gap.
  ParentsWaters fill_from_parent(const GridState &parent, GridState &child);

  /**
   * Gives each gap still water. One that is wet at its elevation in @p at_rest, which has an array for each
   * patch, takes the level of the nearest water that it is joined to at rest, which may leave it dry. Any
   * other keeps that elevation. But where the surface @p of_parent is lower, the water has left, and a gap
   * takes the parent's depth. That list is empty if there is no parent.
   */
  void fill_gaps(GridState &state, const std::vector<NodeView<const Real>> &at_rest,
                 const ParentsWaters &of_parent);

  /// A tracer has gaps of its own, where it is NaN. Water there takes the value of the nearest water that it
  /// is joined to, and anything else the tracer's initial one.
  void fill_gaps_of_tracer(GridState &state, std::size_t tracer);
}
