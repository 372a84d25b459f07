#pragma once

#include <rswe/base/parameters.h>
#include <rswe/checks/verdicts.h>
#include <rswe/output/folder.h>
#include <rswe/output/gauges/gauge_findings.h>

namespace rswe::report
{
  /// How a run has ended.
  struct Ending
  {
    Status status = Status::success;
    /// The error of a failed run.
    std::string message;
    double seconds = 0;
  };

  /// All that a report is made from.
  struct Run
  {
    /// The parameter file. It may be empty.
    std::string file;
    Section parameters;
    state::Grids grids;
    const output::Folder &folder;
    Ending ending;
    bool was_resumed = false;
    /// For the initial state of the main grid.
    std::vector<checks::Verdict> verdicts;
    output::GaugeFindings gauges;

    const Problem &problem() const { return grids.front()->grid.problem; }
    double time() const { return grids.front()->progress.time; }
    bool has_failed() const { return ending.status == Status::run_failed; }
    /// The present time, unless the state has failed.
    std::optional<double> sound_time() const { return has_failed() ? std::nullopt : std::optional(time()); }
    bool has_peaks() const { return problem().settings.arrival_threshold.has_value(); }
    /// The page stays small, so only the first few tracers get a map and a budget.
    std::size_t n_tracers_shown() const { return std::min<std::size_t>(problem().tracers.size(), 6); }

    /// @name What the error of a failed run names. Any plugin can raise one, so these read its text.
    /// @{
    std::optional<Vec2> place_of_failure() const;
    double time_of_failure() const;
    /// @}
  };
}
