#pragma once

#include <string>
#include <vector>

namespace rswe::commands
{
  /// What the steps of a whole case cost, with its gauges, maxima and other observers.
  struct TimedRun
  {
    /**
     * Runs the case in @p file without snapshots or checkpoints, and leaves no output behind. A short case is
     * run up to three times, and each step counts with its least time. @p is_quick takes only the first few
     * steps, once. Collective.
     */
    TimedRun(const std::string &file, std::vector<std::string> overrides, bool is_quick);

    double seconds = 0;
    /// On all grids.
    double wet_node_stages = 0;
    std::string instruction_set;
  };

  /// The path of a file in `prm`, whether the program is installed or runs from where it was built.
  std::string shipped_case(const std::string &name);
}
