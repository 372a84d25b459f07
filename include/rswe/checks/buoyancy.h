#pragma once

#include <rswe/state/grid_state.h>

namespace rswe::checks
{
  /**
   * Collective, for the thermal model. Refuses a buoyancy that will not be positive when the run comes to
   * need it, and warns of open boundaries whose data seems to lack one.
   */
  void check_buoyancy(const state::GridState &state, Log &log);
}
