#pragma once

#include <rswe/inversion/normal_equations.h>
#include <rswe/inversion/subfaults.h>

namespace rswe::inversion
{
  /**
   * The roughness |L s|^2 of a slip s. A row of L sums the differences from a subfault to its four
   * neighbours. Where one is missing, a slip of zero stands for it, except above the top edge: a rupture ends
   * at the edges of its faults, but it may break the sea floor.
   */
  NormalEquations roughness_of(const Subfaults &subfaults);
}
