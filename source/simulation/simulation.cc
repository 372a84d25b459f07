#include <rswe/base/stopwatch.h>
#include <rswe/base/text.h>
#include <rswe/checks/bore_watch.h>
#include <rswe/checks/boundary_watch.h>
#include <rswe/checks/runnable.h>
#include <rswe/kernel/instruction_set.h>
#include <rswe/output/flood_summary.h>
#include <rswe/simulation/hot_start.h>
#include <rswe/simulation/recorder.h>
#include <rswe/simulation/simulation.h>
#include <rswe/state/diagnostics.h>
#include <rswe/state/tracers.h>
#include <rswe/stepping/still/still_water.h>
#include <rswe/stepping/time_method.h>

#include <iomanip>

namespace rswe
{
  namespace
  {
    std::string describe_duration(const double seconds)
    {
      if (seconds < 100)
        return concat(std::setprecision(seconds < 10 ? 2 : 3), seconds, " s");
      return seconds < 6000 ? concat(std::round(seconds / 60), " min")
                            : concat(std::setprecision(3), seconds / 3600, " h");
    }

    /// Collective.
    void add_swept_share(const stepping::Level &level, Json &summary)
    {
      if (level.still_water() == nullptr)
        return;
      const auto [all, swept] = level.still_water()->tally();
      summary.set("swept_share", all > 0 ? swept / all : 1);
    }
  }

  class Simulation::Implementation
  {
  public:
    Implementation(const Options &options, Log &log)
      : log(log),
        setup(options, log),
        hierarchy(setup.problem, setup.nested),
        level(hierarchy[0]),
        solution(hierarchy.states()),
        file(options.file),
        watch(level.state())
    {
      apply_hot_start(setup, hierarchy);
      for (std::size_t n = 0; n < hierarchy.size(); ++n)
      {
        checks::require_runnable(hierarchy[n], setup.parameters(), setup.section_of_grid(n));
        bores.emplace_back(hierarchy[n].state());
      }
      const Section discretization = setup.parameters().subsection("Discretization");
      discretization.resolve("Dissipation", to_exact_string(level.grid.dissipation));
      if (setup.problem.has_flooding())
        setup.parameters()
          .subsection("Equations")
          .resolve("Dry depth", to_exact_string(level.grid.dry_depth));

      log.info(concat(RSWE_BUILD ": ", options.file));
      log.info(concat(std::llround(level.n_wet()), " wet nodes of ",
                      std::llround(setup.problem.domain.n_nodes()), ", order ", setup.problem.domain.order,
                      ", time step ", std::setprecision(4), level.longest_step(), " s; ", parallel::n_ranks(),
                      " x ", parallel::n_threads(), " threads, ",
                      kernel::instruction_sets()[setup.problem.settings.instruction_set]));
      for (std::size_t n = 1; n < hierarchy.size(); ++n)
        log.info(concat("Grid ", excerpt(hierarchy[n].problem.grid_name), ": ",
                        std::llround(hierarchy[n].n_wet()), " wet nodes of ",
                        std::llround(hierarchy[n].problem.domain.n_nodes()), ", time step ",
                        std::setprecision(4), hierarchy[n].longest_step(), " s"));

      if (options.writes_output)
        recorder.emplace(setup, hierarchy, solution);
      first = level.state().progress;
      watch.look(log);
    }

    bool has_ended() const { return level.time() >= setup.problem.context.end_time; }

    double wet_node_stages() const
    {
      double sum = 0;
      for (std::size_t n = 0; n < hierarchy.size(); ++n)
        sum += hierarchy.cost(n).wet_node_stages;
      return sum;
    }

    void step(const double wanted)
    {
      const double limit = std::min(wanted, setup.problem.context.end_time);
      if (limit <= level.time())
        return;
      const Stopwatch step_clock;
      hierarchy.step_towards(recorder ? recorder->next_time(limit) : limit);

      watch.look(log);
      for (std::size_t n = 0; n < hierarchy.size() && !has_warned_of_speed; ++n)
      {
        bores[n].look(log);
        warn_of_supercritical_flow(hierarchy[n]);
      }
      stepping_seconds += step_clock.seconds();
      if (recorder)
        recorder->observe();
      show_progress();
    }

    void finish(const Status status, const std::string &message = "")
    {
      Json summary;
      summary.set("status", status == Status::success   ? "finished"
                            : status == Status::stopped ? "stopped"
                                                        : "failed");
      summary.set("time", level.time());
      summary.set("steps", static_cast<double>(solution.steps()));
      summary.set("nodes", setup.problem.domain.n_nodes());
      summary.set("wet_nodes", level.n_wet());
      summary.set("seconds", clock.seconds());
      summary.set("stepping_seconds", stepping_seconds);
      summary.set("node_stages_per_second", throughput());
      add_swept_share(level, summary);
      if (hierarchy.size() > 1)
        summary.set("grids", summarize_grids());
      const bool has_failed = status == Status::run_failed;
      if (has_failed)
        summary.set("message", message);
      else if (setup.has_exact_solution())
        summary.set("error", measure_error());
      if (recorder)
        recorder->finish(has_failed, summary);
      const std::optional<std::string> report =
        recorder ? recorder->write_report(file, {status, message, clock.seconds()}) : std::nullopt;
      if (!has_failed)
        log.info(concat(status == Status::success ? "Finished" : "Stopped", " at t = ", std::setprecision(9),
                        level.time(), " after ", solution.steps(), " steps in ",
                        describe_duration(clock.seconds()),
                        recorder ? "; the output is in " + setup.output_directory : ""));
      if (report)
        log.info((has_failed ? "The run failed. To see where and when, open " : "For maps and plots, open ") +
                 *report);
    }

    /// Finishes the output as far as that can be done, and throws.
    [[noreturn]] void fail(const Error &error)
    {
      log.record(concat("Error: ", error.what()));
      try
      {
        finish(Status::run_failed, error.what());
      }
      catch (const Error &)
      {
        // The first error is the one to show.
      }
      throw Error(Status::run_failed, error.what());
    }

    Log &log;
    Stopwatch clock;
    Case setup;

    stepping::Hierarchy hierarchy;
    /// The main grid.
    const stepping::Level &level;
    output::Solution solution;
    std::optional<Recorder> recorder;

    /// Observers may still be writing from the grid.
    ~Implementation() { setup.observers.clear(); }

  private:
    void warn_of_supercritical_flow(const stepping::Level &grid)
    {
      // A solution that is blowing up is supercritical for its last few steps, which is not worth a word.
      constexpr long lasting = 50;
      const auto &fast = grid.trouble().supercritical;
      if (!fast || grid.state().progress.steps < fast->first_step + lasting ||
          grid.trouble().began_with_the_step())
        return;
      has_warned_of_speed = true;
      log.warn(concat("From t = ", fast->time, " the flow is supercritical, first at ",
                      setup.problem.domain.surface.describe(fast->node.place.coordinates),
                      ". The theory does not cover that, and a jump or bore does not get its true speed.",
                      setup.problem.is_thermal() ? "" : " `Equations/Flooding = true` follows such flow."));
    }

    double throughput() const { return wet_node_stages() > 0 ? wet_node_stages() / stepping_seconds : 0; }

    Json summarize_grids() const
    {
      Json grids;
      for (std::size_t n = 0; n < hierarchy.size(); ++n)
      {
        const stepping::Level &own = hierarchy[n];
        Json grid;
        grid.set("nodes", own.problem.domain.n_nodes());
        grid.set("steps", static_cast<double>(own.state().progress.steps));
        grid.set("seconds", hierarchy.cost(n).seconds);
        grid.set("coupling_seconds", hierarchy.cost(n).coupling_seconds);
        add_swept_share(own, grid);
        if (own.problem.has_flooding())
          output::add_to_summary(measure_flood(own.state(), false), grid);
        grids.set(n == 0 ? "main" : own.problem.grid_name, grid);
      }
      return grids;
    }

    Json measure_error() const
    {
      Json error;
      if (setup.problem.exact_solution)
      {
        const state::ErrorNorms norms =
          state::measure_error(solution.grids(), *setup.problem.exact_solution, level.time());
        log.info(
          concat("Error: l2 = ", norms.l2, ", l2 of the elevation = ", norms.l2_elevation,
                 setup.problem.is_thermal() ? concat(", l2 of the buoyancy = ", norms.l2_buoyancy) : "",
                 ", max = ", norms.max));
        error.set("l2", norms.l2);
        error.set("l2_elevation", norms.l2_elevation);
        if (setup.problem.is_thermal())
          error.set("l2_buoyancy", norms.l2_buoyancy);
        error.set("max", norms.max);
      }
      std::optional<Json> tracers;
      for (std::size_t n = 0; n < setup.exact_tracers.size(); ++n)
        if (setup.exact_tracers[n])
        {
          const std::string &name = setup.problem.tracers[n].name;
          const state::TracerError norms = measure_tracer_error(solution.grids(), n, *setup.exact_tracers[n]);
          log.info(concat("Error of ", name, ": l2 = ", norms.l2, ", max = ", norms.max));
          Json own;
          own.set("l2", norms.l2);
          own.set("max", norms.max);
          (tracers ? *tracers : tracers.emplace()).set(name, own);
        }
      if (tracers)
        error.set("tracers", *tracers);
      return error;
    }

    void show_progress()
    {
      const double now = clock.seconds();
      if (!first_step_seconds)
        first_step_seconds = now;
      // A log file gets fewer lines as the run grows longer.
      if (now - last_progress < (log.is_terminal() ? 0.25 : std::max(2., 0.1 * now)) ||
          now == *first_step_seconds)
        return;
      last_progress = now;
      const Context &context = setup.problem.context;
      const double remaining =
        (now - *first_step_seconds) * (context.end_time - level.time()) / (level.time() - first.time);
      log.progress(concat(
        "t = ", level.time(), " (",
        std::floor(100 * (level.time() - context.start_time) / (context.end_time - context.start_time)),
        " %), step ", solution.steps(), ", ", std::round(throughput() / 1e6), " M node-stages/s, ",
        describe_duration(remaining), " remaining"));
    }

    std::string file;
    checks::BoundaryWatch watch;
    std::vector<checks::BoreWatch> bores;
    bool has_warned_of_speed = false;
    state::Progress first;
    double stepping_seconds = 0;

    double last_progress = 0;
    std::optional<double> first_step_seconds;
  };

  Simulation::Simulation(const Options &options, Log &log)
    : implementation(std::make_unique<Implementation>(options, log))
  {
  }

  Simulation::~Simulation() = default;

  void Simulation::step(const double limit)
  {
    implementation->step(limit);
  }

  void Simulation::advance_to(const double time)
  {
    while (solution().time() < time && !has_ended())
      step(time);
  }

  bool Simulation::has_ended() const
  {
    return implementation->has_ended();
  }

  double Simulation::wet_node_stages() const
  {
    return implementation->wet_node_stages();
  }

  void Simulation::finish()
  {
    implementation->finish(has_ended() ? Status::success : Status::stopped);
  }

  const output::Solution &Simulation::solution() const
  {
    return implementation->solution;
  }

  Status Simulation::run(const std::function<bool()> &should_stop)
  {
    try
    {
      while (!has_ended() && parallel::max(should_stop && should_stop() ? 1. : 0.) == 0)
        step();
      if (!has_ended() && implementation->recorder)
        implementation->recorder->write_checkpoint();
      finish();
      return has_ended() ? Status::success : Status::stopped;
    }
    catch (const Error &error)
    {
      implementation->fail(error);
    }
    catch (...)
    {
      // Other ranks know nothing of this, and would never join in finishing the output.
      if (parallel::n_ranks() > 1)
        throw;
      implementation->fail(current_error());
    }
  }
}
