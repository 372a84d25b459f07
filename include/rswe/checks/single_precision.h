#pragma once

#include <rswe/stepping/level.h>

namespace rswe::checks
{
  /**
   * Collective. The state holds the elevation of the surface, so on high ground a float leaves few digits for
   * the depth. This refuses rain on land, which would be lost in that round-off, and warns of water that
   * stands too high. @p discretization is the grid's section of that name.
   */
  void check_single_precision(const stepping::Level &level, const Section &discretization);
}
