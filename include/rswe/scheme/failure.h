#pragma once

#include <rswe/scheme/grid.h>

namespace rswe::scheme
{
  /// Collective. Says where the state failed in a step of the CFL number @p cfl, and the likely cause.
  RunError explain_failure(const Grid &grid, double time, double cfl, double safe);
}
