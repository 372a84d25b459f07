#include <rswe/base/files.h>
#include <rswe/base/log.h>
#include <rswe/base/text.h>
#include <rswe/report/report.h>
#include <rswe/simulation/recorder.h>

namespace rswe
{
  namespace
  {
    constexpr const char *summary_name = "summary.json", *log_name = "log.txt",
                         *parameters_name = "parameters.prm";

    bool is_file(const std::filesystem::path &path)
    {
      std::error_code ignored;
      return std::filesystem::exists(path, ignored);
    }
  }

  Recorder::Recorder(Case &setup, stepping::Hierarchy &hierarchy, const output::Solution &solution)
    : setup(setup),
      solution(solution),
      hierarchy(hierarchy),
      level(hierarchy[0]),
      checkpoint({setup.parameters(), setup.is_driven_by_exact_solution(),
                  !setup.problem.initial_state->times_of_motion().empty()},
                 setup.history),
      checkpoint_times(setup.problem.context.start_time, setup.checkpoint_interval.value_or(0)),
      wants_report(report::is_wanted(setup.parameters().subsection("Output")))
  {
    const bool continues = setup.resumes;
    if (wants_report)
      initial_verdicts = checks::judge_boundaries(level.state());
    open_folder();

    Log &log = setup.parameters().log();
    output::Memory saved;
    if (continues)
    {
      // The ground of an earthquake is not stored, so it is brought to the time of the checkpoint.
      for (std::size_t n = 0; n < hierarchy.size(); ++n)
        hierarchy[n].skip_to(setup.problem.first_time);
      saved = checkpoint.read(folder->path(restart::Checkpoint::file_name), hierarchy.size(),
                              [&](const std::size_t n, const restart::Checkpoint::ReadGrid &read)
                              { hierarchy[n].change_state(read); });
      hierarchy.restore(saved);
      if (level.time() > setup.problem.context.end_time)
        setup.parameters().refuse("End time", concat("the checkpoint is already at t = ", level.time()),
                                  "Give a later time.");
      step_of_checkpoint = solution.steps();
      log.info(concat("Resuming at t = ", level.time(), " after ", solution.steps(), " steps"));
    }
    checkpoint_times.skip_to(level.time());

    parallel::on_root(
      [&]
      {
        folder->remove([&](const std::string &name)
                       { return !continues || name == summary_name || name == report::file_name; });
      });
    for_each_observer([&](output::Interface &observer)
                      { observer.start(solution, *folder, continues ? &saved : nullptr); });
    parallel::on_root(
      [&]
      {
        // A case may be run from the resolved parameters of an earlier run, which are then left as they are.
        if (!folder->is_input(parameters_name))
          write_file(folder->claim(parameters_name), setup.parameters().print(Section::Format::values));
        log.copy_to(folder->claim(log_name).string(), continues);
      });
    if (!continues)
      observe();
  }

  bool Recorder::has_checkpoint(const std::filesystem::path &directory, Log &log)
  {
    bool found = false;
    parallel::on_root(
      [&]
      {
        found = is_file(directory / restart::Checkpoint::file_name);
        const bool was_cut_short =
          output::Folder::holds_a_run(directory) && !is_file(directory / summary_name);
        if (!found && !was_cut_short)
          throw InputError(
            {directory.string()}, "there is no checkpoint to resume from",
            "Check --output, or run without --resume. Output/Checkpoint interval makes a run write them.");
        if (!found)
          log.warn("The last run ended before its first checkpoint, so this one starts from the beginning.");
      });
    return parallel::max(found ? 1. : 0.) > 0;
  }

  void Recorder::for_each_observer(const std::function<void(output::Interface &)> &call) const
  {
    // The built-in observers agree on their failures themselves, which spares each step a message.
    for (std::size_t n = 0; n < setup.observers.size(); ++n)
      if (n < setup.n_built_in_observers)
        call(*setup.observers[n]);
      else
        parallel::agree([&] { call(*setup.observers[n]); });
  }

  void Recorder::open_folder()
  {
    std::vector<std::string> names = {summary_name, log_name, restart::Checkpoint::file_name};
    if (wants_report)
      names.emplace_back(report::file_name);
    for_each_observer(
      [&](output::Interface &observer)
      {
        for (const std::string &name : observer.prepare(solution))
          names.push_back(name);
      });
    parallel::agree(
      [&]
      {
        folder.emplace(setup.output_directory, setup.parameters().input_files());
        for (const std::string &name : names)
          folder->require_free(name);
      });
  }

  double Recorder::next_time(const double limit) const
  {
    double next = limit;
    for (const auto &observer : setup.observers)
      if (const double wanted = observer->next_time(); wanted > solution.time())
        next = std::min(next, wanted);
    return output::without_sliver(next, limit, setup.problem.context.start_time, level.longest_step());
  }

  void Recorder::observe()
  {
    for_each_observer([&](output::Interface &observer) { observer.observe(solution); });
    const bool is_at_end = setup.checkpoint_interval && solution.time() == setup.problem.context.end_time;
    if (checkpoint_times.is_due(solution.time()) || is_at_end)
      write_checkpoint();
  }

  void Recorder::write_checkpoint()
  {
    if (step_of_checkpoint == solution.steps())
      return;
    output::Memory memory;
    hierarchy.save(memory);
    for_each_observer([&](output::Interface &observer) { observer.save(memory); });
    parallel::on_root([&] { folder->claim(restart::Checkpoint::file_name); });
    checkpoint.write(folder->path(restart::Checkpoint::file_name), hierarchy.states(), memory);
    step_of_checkpoint = solution.steps();
  }

  void Recorder::finish(const bool has_failed, Json summary)
  {
    for (const auto &observer : setup.observers)
      try
      {
        parallel::agree([&] { observer->finish(solution, has_failed, summary); });
      }
      catch (const Error &)
      {
        // After a failure, whatever can still be written is worth having, and the first
        // error is the one to show.
        if (!has_failed)
          throw;
      }
    summary.set("warnings", setup.parameters().log().warnings());
    parallel::on_root([&] { write_file(folder->claim(summary_name), summary.str() + '\n'); });
  }

  std::optional<std::string> Recorder::write_report(const std::string &file, const report::Ending &ending)
  {
    if (!wants_report)
      return std::nullopt;
    output::GaugeFindings gauges;
    for (const auto &observer : setup.observers)
      if (auto *finder = dynamic_cast<output::HasGaugeFindings *>(observer.get()))
        gauges = std::move(finder->findings);
    const report::Run run = {file,   setup.parameters(), solution.grids(), *folder,
                             ending, setup.resumes,      initial_verdicts, std::move(gauges)};
    return report::write(run, *folder) ? std::optional(folder->path(report::file_name).string())
                                       : std::nullopt;
  }
}
