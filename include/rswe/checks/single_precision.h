#pragma once

#include <rswe/stepping/level.h>

namespace rswe::checks
{
  /**
   * Collective. A stage loses whatever it adds to a float that is less than half of that float's last digit.
   * This refuses rain on land, which would all be lost. It warns of other slow sources, of slow terms of
   * tracers, and of water on high ground. @p discretization is the grid's section of that name.
   */
  void check_single_precision(const stepping::Level &level, const Section &discretization);
}
