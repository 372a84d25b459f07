#pragma once

#include <rswe/grid/halo_exchange.h>
#include <rswe/kernel/tracers.h>
#include <rswe/state/grid_state.h>

namespace rswe::stepping
{
  /**
   * Keeps tracers within the range of their state::TracerAccount, and conserves their content.
   *
   * Transport of high order rings at a sharp edge. A node that has left the range hands its excess to the
   * nodes around it, in proportion to the room that each has left. Those lie on its two grid lines, as far
   * as the filter's stencil reaches over water. What finds no room is spread evenly, so that the next round
   * looks further. Nodes within the range do nothing, so smooth flows keep their order of accuracy. All
   * members are collective.
   */
  class RangeKeeper
  {
  public:
    explicit RangeKeeper(state::GridState &state);

    /// The rows of each patch whose @p ranges lie within the tracer's are not looked at.
    void repair(int tracer, const std::vector<const std::vector<kernel::RowRange> *> &ranges);

  private:
    using Node = std::array<int, 2>;
    class OnPatch;

    state::GridState &state;
    /// The share of its neighbours' room that each node fills, which is negative if it is below the range.
    std::vector<NodeArray<Real>> shares;
    grid::HaloExchange<Real> exchange;
  };
}
