#pragma once

#include <rswe/equations/thermal.h>
#include <rswe/kernel/functions.h>

/// A *pack* is the numbers of neighbouring nodes of a row that one instruction works on.
/// Each lies in a *lane*.
namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  inline Pack zero()
  {
    return broadcast(0);
  }

  inline double sum_of_lanes(const Pack &pack)
  {
    double sum = 0;
    for (int l = 0; l < lanes; ++l)
      sum += lane(pack, l);
    return sum;
  }

  inline double largest_lane(const Pack &pack)
  {
    double largest = 0;
    for (int l = 0; l < lanes; ++l)
      largest = lane(pack, l) > largest ? lane(pack, l) : largest;
    return largest;
  }

  /// True in one lane.
  inline LaneMask only_lane(const int index)
  {
    constexpr double indices[chunk] = {0, 1, 2, 3, 4, 5, 6, 7};
    return load(indices) == broadcast(index);
  }

  using Pair = equations::Pair<Pack>;
  using Tendency = equations::Tendency<Pack>;
  using Thermal = equations::Thermal;
  namespace flux = equations::flux;

  inline Pack dot(const Pair &a, const Pair &b)
  {
    return equations::dot(a, b);
  }

  /// Sums over a patch, lane by lane.
  struct Totals
  {
    Pack volume_forcing = zero();
    Pack energy_forcing = zero();
    Pack energy_dissipation = zero();
    Pack buoyancy_forcing = zero();
  };
}
