#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace rswe::stepping
{
  /// The least and the greatest of some numbers.
  struct Extremes
  {
    void add(const double value) { add({value, value}); }
    void add(const Extremes &other)
    {
      lowest = std::min(lowest, other.lowest);
      highest = std::max(highest, other.highest);
    }

    double lowest = HUGE_VAL;
    double highest = -HUGE_VAL;
  };

  /// What one stage does to a tracer on one patch, beside the kernel's work.
  struct TracerLedger
  {
    /// A term of (J h c)_t at a smooth node.
    struct Addition
    {
      int i;
      int j;
      double rate;
    };
    std::vector<Addition> additions;

    /// The rates of the terms of the state::TracerAccount.
    double inflow = 0;
    double forcing = 0;

    /// The concentrations of the water that has come in.
    Extremes incoming;
  };
}
