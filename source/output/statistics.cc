#include <rswe/output/built_in.h>
#include <rswe/output/csv_file.h>
#include <rswe/output/snapshot_times.h>
#include <rswe/state/diagnostics.h>
#include <rswe/state/grid_state.h>
#include <rswe/state/tracers.h>

namespace rswe::output
{
  namespace
  {
    class Statistics : public BuiltIn
    {
    public:
      static void declare_parameters(Section &section)
      {
        section.declare(
          "Statistics interval", "",
          "The model time between further rows of statistics.csv, which has one for each field output.");
      }

      void parse_parameters(const Section &section) override
      {
        field_times.emplace(section, context());
        if (const std::optional<double> interval = section.optional_positive("Statistics interval"))
        {
          require_sensible_interval(section, "Statistics interval", *interval, context(), 1e8);
          own_times = {context().start_time, *interval};
        }
      }

      std::vector<std::string> prepare(const Solution &solution) override
      {
        // This is still the initial state, also in a run that will resume.
        if (solution.grids().size() > 1)
        {
          excess_at_start = excess(integrate(solution.grids()), solution);
          tracers_excess_at_start = tracers_excess(tracer_contents(solution.grids()), solution);
        }
        return {name};
      }

      void start(const Solution &solution, Folder &folder, const Memory *saved) override
      {
        std::vector<std::string> columns = {"time",      "step",      "volume",    "energy",
                                            "vorticity", "enstrophy", "max_froude"};
        for (const auto &[column, term] : state::Budget::terms())
          if (has_term(term))
            columns.emplace_back(column);
        if (context().model == Model::thermal)
          columns.emplace_back("buoyancy");
        if (context().has_flooding)
          columns.emplace_back("wet_area");
        if (excess_at_start)
          columns.insert(columns.end(), {"volume_refinement", "energy_refinement"});
        for (const Tracer &tracer : solution.grid().problem.tracers)
        {
          columns.insert(columns.end(), {tracer.name, tracer.name + "_inflow", tracer.name + "_forcing"});
          if (excess_at_start)
            columns.insert(columns.end(), {tracer.name + "_feedback", tracer.name + "_refinement"});
        }
        file.emplace(folder, name, columns, saved);
        field_times->start(solution.time(), saved);
        if (saved == nullptr)
          return;
        own_times.skip_to(solution.time());
        last_row = saved->at("last statistics").at(0);
      }

      double next_time() const override { return std::min(field_times->schedule.next(), own_times.next()); }

      void observe(const Solution &solution) override
      {
        const bool with_fields = field_times->schedule.is_due(solution.time());
        if (own_times.is_due(solution.time()) || with_fields)
          add_row(solution);
      }

      void save(Memory &memory) override
      {
        file->save(memory);
        field_times->save(memory);
        memory["last statistics"] = {last_row};
      }

      void finish(const Solution &solution, const bool has_failed, Json & /*summary*/) override
      {
        if (!has_failed && last_row != solution.time())
          add_row(solution);
      }

    private:
      bool has_term(double state::Budget::*term) const
      {
        if (term == &state::Budget::volume_feedback || term == &state::Budget::energy_feedback)
          return excess_at_start.has_value();
        if (term == &state::Budget::buoyancy_inflow || term == &state::Budget::buoyancy_forcing)
          return context().model == Model::thermal;
        return context().has_flooding || term != &state::Budget::energy_fronts;
      }

      /// The terms of the budgets are the main grid's. This is the volume and energy that the @p total of all
      /// grids has beyond that grid's own, and its growth is a further term.
      static Vec2 excess(const state::Integrals &total, const Solution &solution)
      {
        const state::Integrals of_main = integrate(solution.state());
        return {total.volume - of_main.volume, total.energy - of_main.energy};
      }

      /// The same for the @p contents of the tracers.
      static std::vector<double> tracers_excess(std::vector<double> contents, const Solution &solution)
      {
        const std::vector<double> of_main = tracer_contents(solution.state());
        std::transform(contents.begin(), contents.end(), of_main.begin(), contents.begin(), std::minus());
        return contents;
      }

      void add_tracers(const Solution &solution, std::vector<double> &row) const
      {
        const std::vector<double> contents = tracer_contents(solution.grids()),
                                  beyond_main = excess_at_start ? tracers_excess(contents, solution)
                                                                : std::vector<double>();
        for (std::size_t n = 0; n < contents.size(); ++n)
        {
          const state::TracerAccount &account = solution.state().progress.tracers[n];
          row.insert(row.end(), {contents[n], account.inflow, account.forcing});
          if (excess_at_start)
            row.insert(row.end(), {account.feedback, beyond_main[n] - tracers_excess_at_start[n]});
        }
      }

      void add_row(const Solution &solution)
      {
        const state::Integrals total = integrate(solution.grids());
        last_row = solution.time();
        std::vector<double> row = {last_row,        static_cast<double>(solution.steps()),
                                   total.volume,    total.energy,
                                   total.vorticity, total.enstrophy,
                                   total.max_froude};
        for (const auto &[column, term] : state::Budget::terms())
          if (has_term(term))
            row.push_back(solution.state().progress.budget.*term);
        if (context().model == Model::thermal)
          row.push_back(total.buoyancy);
        if (context().has_flooding)
          row.push_back(total.wet_area);
        if (excess_at_start)
        {
          const Vec2 growth = excess(total, solution) - *excess_at_start;
          row.insert(row.end(), {growth.x, growth.y});
        }
        add_tracers(solution, row);
        file->add_row(row);
        file->flush();
      }

      static constexpr const char *name = "statistics.csv";
      std::optional<SnapshotTimes> field_times;
      Schedule own_times;
      std::optional<CsvFile> file;
      double last_row = 0;
      /// Only a run with nested grids has it.
      std::optional<Vec2> excess_at_start;
      std::vector<double> tracers_excess_at_start;
    };
  }

  RSWE_REGISTER(Statistics, "statistics", "Totals and budgets.");
}
