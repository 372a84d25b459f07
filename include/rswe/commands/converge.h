#pragma once

#include <rswe/base/log.h>
#include <rswe/simulation/options.h>

namespace rswe::commands
{
  /// Runs a case with each number of @p nodes a side, without its output. At the end it measures the errors
  /// of the flow and of each tracer, as far as they have exact solutions.
  void converge(const Options &options, const std::vector<int> &nodes, Log &log);
}
