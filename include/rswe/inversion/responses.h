#pragma once

#include <rswe/base/vector.h>

#include <string>
#include <vector>

namespace rswe::inversion
{
  /// The elevation at some gauges after a metre of slip on each subfault.
  struct Responses
  {
    struct Gauge
    {
      std::string name;
      Vec2 place;
      /// Those of all subfaults, for one time after another.
      std::vector<double> values = {};
    };

    /// The values of all subfaults at any time. They are linear between the rows, as a misfit takes them.
    std::vector<double> at(const Gauge &gauge, double time) const;

    /// The gauge's elevation at each of the times, for these @p slips.
    std::vector<double> series(const Gauge &gauge, const std::vector<double> &slips) const;

    std::size_t n_sources = 0;
    std::vector<double> times;
    std::vector<Gauge> gauges;
  };
}
