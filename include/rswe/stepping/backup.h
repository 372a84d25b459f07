#pragma once

#include <rswe/state/grid_state.h>

namespace rswe::stepping
{
  /// A copy of the unknowns and the progress of a grid, from which a step can be taken again.
  class Backup
  {
  public:
    void take(const state::GridState &state);
    void restore(state::GridState &state) const;

    NodeView<const Real> swept(const std::size_t patch) const { return patches[patch].swept.view(); }

  private:
    struct Arrays
    {
      NodeArray<Real> swept;
      NodeArray<Real> carried;
    };

    std::vector<Arrays> patches;
    state::Progress progress;
  };
}
