#pragma once

#include <rswe/output/gauges/gauge_record.h>

#include <map>

namespace rswe::output
{
  /// The gauges of a case. The observer that writes them is one.
  struct GaugeSet
  {
    std::vector<std::string> names;
    /// Those that are stranded are moved when the observer is prepared.
    std::vector<Vec2> places;
    /// By the number of their gauge.
    std::map<std::size_t, GaugeRecord> records;
  };
}
