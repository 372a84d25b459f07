#pragma once

#include <array>
#include <utility>

namespace rswe::state
{
  /// What a run remembers of a tracer, beside its concentration c.
  struct TracerAccount
  {
    /// @name What has been added to the integral of h c since the start
    /// @{
    /// Through the boundaries.
    double inflow = 0;
    /// By the source, by decay, and with the water of forcings and of ground that moves.
    double forcing = 0;
    /// By the feedback of finer grids.
    double feedback = 0;
    /// @}

    /// The range of the values that the water has been given so far. Transport keeps c inside it.
    double lowest = 0;
    double highest = 0;

    /// The members with their names in a checkpoint.
    static constexpr std::array<std::pair<const char *, double TracerAccount::*>, 5> members()
    {
      return {{{"inflow", &TracerAccount::inflow},
               {"forcing", &TracerAccount::forcing},
               {"feedback", &TracerAccount::feedback},
               {"lowest", &TracerAccount::lowest},
               {"highest", &TracerAccount::highest}}};
    }
  };
}
