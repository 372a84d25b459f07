#include <rswe/base/files.h>
#include <rswe/base/text.h>
#include <rswe/checks/runnable.h>
#include <rswe/commands/converge.h>
#include <rswe/formats/plot.h>
#include <rswe/formats/tables/csv_line.h>
#include <rswe/simulation/hot_start.h>
#include <rswe/state/diagnostics.h>
#include <rswe/state/tracers.h>
#include <rswe/stepping/nesting/hierarchy.h>

#include <iomanip>

namespace rswe::commands
{
  namespace
  {
    /// The errors of the flow or of one tracer, for each number of nodes so far.
    struct ErrorSeries
    {
      /// It is empty for the flow.
      std::string tracer;
      /// The intervals a side, and the error.
      std::vector<Vec2> points = {};

      std::string column(const std::string &name) const
      {
        return tracer.empty() ? name : tracer + '.' + name;
      }

      /// Since the refinement before. It is NaN for the first.
      double rate(const std::size_t n) const
      {
        return n == 0 ? NAN
                      : std::log(points[n - 1].y / points[n].y) / std::log(points[n].x / points[n - 1].x);
      }
    };

    /// Collective. Adds the errors of a finished run with so many @p nodes a side.
    void add_errors(const Case &setup, const state::Grids &grids, const int nodes,
                    std::vector<ErrorSeries> &table)
    {
      std::size_t next = 0;
      const auto add = [&](const std::string &tracer, const double l2)
      {
        if (next == table.size())
          table.push_back({tracer});
        table[next++].points.push_back({nodes - 1., l2});
      };
      const Problem &problem = setup.problem;
      if (problem.exact_solution)
        add("", state::measure_error(grids, *problem.exact_solution, grids.front()->progress.time).l2);
      for (std::size_t n = 0; n < problem.tracers.size(); ++n)
        if (setup.exact_tracers[n])
          add(problem.tracers[n].name, measure_tracer_error(grids, n, *setup.exact_tracers[n]).l2);
    }

    /// Shows the latest errors, and before the first their headings.
    void show_errors(const std::vector<ErrorSeries> &table, const int nodes, Log &log)
    {
      const std::size_t last = table.front().points.size() - 1;
      std::string headings = "   nodes", row = concat(std::setw(8), nodes);
      for (const ErrorSeries &series : table)
      {
        const int width = std::max(12, static_cast<int>(series.column("l2").size()) + 2);
        const double rate = series.rate(last);
        headings += concat(std::setw(width), series.column("l2"), "    rate");
        row +=
          concat(std::scientific, std::setprecision(3), std::setw(width), series.points[last].y, std::setw(8),
                 std::isfinite(rate) ? concat(std::fixed, std::setprecision(2), rate) : "");
      }
      if (last == 0)
        log.info(headings);
      log.info(row.substr(0, row.find_last_not_of(' ') + 1));
    }

    std::string errors_as_csv(const std::vector<ErrorSeries> &table)
    {
      std::vector<std::string> headings = {"nodes"};
      for (const ErrorSeries &series : table)
        headings.insert(headings.end(), {series.column("l2"), series.column("rate")});
      std::string csv = formats::csv_line(headings);
      for (std::size_t n = 0; n < table.front().points.size(); ++n)
      {
        std::vector<std::string> row = {std::to_string(std::lround(table.front().points[n].x) + 1)};
        for (const ErrorSeries &series : table)
          row.insert(row.end(), {to_exact_string(series.points[n].y),
                                 std::isfinite(series.rate(n)) ? to_exact_string(series.rate(n)) : ""});
        csv += formats::csv_line(row);
      }
      return csv;
    }

    void write_results(const std::filesystem::path &directory, const std::vector<ErrorSeries> &table,
                       const int expected_rate)
    {
      using Style = formats::Plot::Style;
      formats::Plot plot = {"Convergence", "intervals a side", "L2 error", {}, true};
      for (const ErrorSeries &series : table)
        plot.series.push_back(
          {series.tracer.empty() ? "error" : series.tracer, series.points, Style::line_and_dots});
      plot.series.push_back({concat("rate ", expected_rate), table.back().points, Style::dashes});
      const Vec2 finest = table.back().points.back();
      for (Vec2 &point : plot.series.back().points)
        point.y = 0.5 * finest.y * std::pow(finest.x / point.x, expected_rate);

      make_directory(directory);
      write_file(directory / "convergence.csv", errors_as_csv(table));
      write_file(directory / "convergence.svg", plot.svg());
    }

    int expected_rate(const mesh::Domain &domain)
    {
      const mesh::Block &block = domain.blocks.front();
      return block.periodic[0] && block.periodic[1] ? domain.order : domain.order / 2 + 1;
    }
  }

  void converge(const Options &options, const std::vector<int> &nodes, Log &log)
  {
    std::vector<ErrorSeries> table;
    for (const int count : nodes)
    {
      Options refined = options;
      refined.overrides.insert(refined.overrides.end(), {concat("Mesh/Nodes=", count), "Mesh/Spacing="});
      const Case setup(refined, log);
      const Problem &problem = setup.problem;
      if (!setup.has_exact_solution())
        throw InputError(setup.parameters().origin(), "there is nothing to measure the error against",
                         "Add a `subsection Exact solution`, or give a tracer its `Exact`.");

      for (std::size_t n = 1; n <= setup.nested.size(); ++n)
        if (const Section own = setup.section_of_grid(n).subsection("Mesh"); own.is_present())
          throw InputError(own.origin(), "`converge` cannot refine a nested grid's own mesh",
                           "Give that grid a `Region` and a `Refinement`, which follow its parent.");

      stepping::Hierarchy hierarchy(problem, setup.nested);
      apply_hot_start(setup, hierarchy);
      const stepping::Level &level = hierarchy[0];
      for (std::size_t n = 0; n < hierarchy.size(); ++n)
        checks::require_runnable(hierarchy[n], setup.parameters(), setup.section_of_grid(n));
      while (level.time() < problem.context.end_time)
        hierarchy.step_towards(problem.context.end_time);

      add_errors(setup, hierarchy.states(), count, table);
      show_errors(table, count, log);
      if (options.writes_output)
        parallel::on_root([&]
                          { write_results(setup.output_directory, table, expected_rate(problem.domain)); });
    }
  }
}
