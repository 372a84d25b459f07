#include <rswe/base/text.h>
#include <rswe/output/fields/node_peaks.h>
#include <rswe/output/flood_summary.h>
#include <rswe/problem/is_hot_start.h>
#include <rswe/report/canvas.h>
#include <rswe/report/chapters.h>
#include <rswe/report/wording.h>
#include <rswe/state/diagnostics.h>

namespace rswe::report
{
  namespace
  {
    /// Collective. The largest value on the sea, where each place counts on its finest grid.
    template <typename Value>
    state::Extreme largest_at_sea(const Run &run, const Value &value)
    {
      state::Extreme best;
      for (const state::GridState *grid : run.grids)
      {
        const state::Extreme own = largest(*grid,
                                           [&](const state::PatchState &water, const int i, const int j) {
                                             return water.own_share(i, j) > 0 && is_sea(*grid, water, i, j)
                                                      ? value(*grid, water, i, j)
                                                      : -HUGE_VAL;
                                           });
        best = own.value > best.value ? own : best;
      }
      return best;
    }

    /// Collective.
    void add_extremes(const Run &run, Page &page)
    {
      const bool has_peaks = run.has_peaks();
      const auto add = [&](const std::string &label, const std::string &unit, const state::Extreme &extreme)
      {
        if (std::isfinite(extreme.value))
          page.add_key_figure(label + (has_peaks ? "" : " at the end"), number(extreme.value) + unit,
                              "at " + place(run.problem().domain.surface, extreme.place.coordinates));
      };
      add(state::has_any_flooding(run.grids) ? "Highest water at sea" : "Highest water", " m",
          largest_at_sea(
            run,
            [&](const state::GridState &grid, const state::PatchState &water, const int i, const int j) {
              return has_peaks ? output::NodePeaks(grid, water, i, j, run.time()).elevation
                               : water.elevation(i, j);
            }));
      if (!state::has_any_flooding(run.grids))
        add("Fastest current", " m/s",
            largest_at_sea(
              run,
              [&](const state::GridState &grid, const state::PatchState &water, const int i, const int j)
              {
                return has_peaks ? output::NodePeaks(grid, water, i, j, run.time()).speed
                                 : std::sqrt(water.speed_squared(i, j));
              }));
    }

    /// Collective.
    void add_flood_figures(const Run &run, Page &page)
    {
      const state::Flood flood = output::measure_flood(run.grids);
      if (std::isfinite(flood.runup))
        page.add_key_figure("Run-up", number(flood.runup) + " m",
                            "at " + place(run.problem().domain.surface, flood.place));
      page.add_key_figure("Flooded area", area(flood.area), "of ground that was dry");
    }

    void add_largest_misfit(const Run &run, Page &page)
    {
      const output::GaugeFindings::Gauge *worst = nullptr;
      int n_records = 0;
      for (const output::GaugeFindings::Gauge &gauge : run.gauges.gauges)
        if (gauge.misfit && (++n_records == 1 || gauge.misfit > worst->misfit))
          worst = &gauge;
      if (worst != nullptr)
        page.add_key_figure(n_records == 1 ? "RMS misfit" : "Largest RMS misfit",
                            number(worst->misfit.value_or(NAN)) + " m", "at " + excerpt(worst->name, 40));
    }

    std::string describe_cost(const Run &run)
    {
      return concat("computed in ", duration(run.ending.seconds), run.was_resumed ? " since resuming" : "",
                    " on ", parallel::n_ranks() > 1 ? counted(parallel::n_ranks(), "rank") + " of " : "",
                    counted(parallel::n_threads(), "thread"));
    }

    std::string describe_case(const Run &run)
    {
      const Problem &problem = run.problem();
      const std::string start = moment(problem.context, problem.context.start_time);
      double n_nodes = 0;
      for (const state::GridState *grid : run.grids)
        n_nodes += grid->grid.problem.domain.n_nodes();
      return concat(problem.is_linear()    ? "Linear"
                    : problem.is_thermal() ? "Thermal"
                                           : "Nonlinear",
                    " shallow water on ", problem.domain.surface.is_sphere() ? "the sphere" : "a plane",
                    state::has_any_flooding(run.grids) ? ", with flooding" : "", " · ",
                    counted(n_nodes, "node"),
                    run.grids.size() > 1 ? concat(" in ", run.grids.size(), " grids") : "", " · order ",
                    problem.domain.order,
                    is_hot_start(problem)        ? " · hot start at " + start
                    : problem.context.start_date ? " · from " + start
                                                 : "");
    }
  }

  void add_headline(const Run &run, Page &page)
  {
    const Context &context = run.problem().context;
    const bool is_finished = run.ending.status == Status::success;
    page.set_title(run.file.empty() ? "rswe" : std::filesystem::path(run.file).stem().string(),
                   is_finished        ? "Finished"
                   : run.has_failed() ? "Failed"
                                      : "Stopped",
                   is_finished        ? Page::Tone::good
                   : run.has_failed() ? Page::Tone::bad
                                      : Page::Tone::doubtful,
                   describe_case(run) + " · " + describe_cost(run));

    // A hot start goes on counting the steps of the earlier run.
    const auto n_steps = static_cast<double>(run.grids.front()->progress.steps);
    const std::string steps =
      is_hot_start(run.problem()) ? "up to step " + number(n_steps) : "in " + counted(n_steps, "step");
    page.add_key_figure(
      run.has_failed() ? "Failed after" : "Simulated", duration(run.time_of_failure() - context.start_time),
      is_finished ? steps : "of " + duration(context.end_time - context.start_time) + ", " + steps);
    if (const std::optional<Vec2> failure = run.place_of_failure())
      page.add_key_figure("Failed at", place(context.surface, *failure), "marked on the maps");

    // What a failing run has reached says nothing about the sea.
    if (!run.has_failed())
    {
      add_extremes(run, page);
      if (state::has_any_flooding(run.grids))
        add_flood_figures(run, page);
      add_largest_misfit(run, page);
    }
  }
}
