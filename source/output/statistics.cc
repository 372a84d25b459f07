#include <rswe/output/built_in.h>
#include <rswe/output/csv_file.h>
#include <rswe/scheme/diagnostics.h>
#include <rswe/scheme/stepper.h>

namespace rswe::output
{
  namespace
  {
    class Statistics : public Interface
    {
    public:
      Statistics(const Section &section, const Context &context) : field_times(section, context)
      {
        if (const std::optional<double> interval = section.optional_positive("Statistics interval"))
        {
          require_sensible_interval(section, "Statistics interval", *interval, context, 1e8);
          own_times = {context.start_time, *interval};
        }
      }

      std::vector<std::string> prepare(const Solution & /*solution*/) override { return {name}; }

      void start(const Solution &solution, Folder &folder, const Memory *saved) override
      {
        file.emplace(folder, name,
                     std::vector<std::string>{"time", "step", "volume", "energy", "vorticity", "enstrophy",
                                              "max_froude", "volume_inflow", "volume_forcing",
                                              "energy_boundary", "energy_dissipation", "energy_forcing"},
                     saved);
        field_times.start(solution.time(), saved);
        if (saved == nullptr)
          return;
        own_times.skip_to(solution.time());
        last_row = saved->at("last statistics").at(0);
      }

      double next_time() const override { return std::min(field_times.schedule.next(), own_times.next()); }

      void observe(const Solution &solution) override
      {
        const bool with_fields = field_times.schedule.is_due(solution.time());
        if (own_times.is_due(solution.time()) || with_fields)
          add_row(solution);
      }

      void save(Memory &memory) override
      {
        file->save(memory);
        field_times.save(memory);
        memory["last statistics"] = {last_row};
      }

      void finish(const Solution &solution, const bool has_failed, Json & /*summary*/) override
      {
        if (!has_failed && last_row != solution.time())
          add_row(solution);
      }

    private:
      void add_row(const Solution &solution)
      {
        solution.stepper().update_halos();
        const scheme::Integrals total = scheme::integrate(solution.grid());
        const scheme::Budget &budget = solution.stepper().progress().budget;
        last_row = solution.time();
        file->add_row({last_row, static_cast<double>(solution.steps()), total.volume, total.energy,
                       total.vorticity, total.enstrophy, total.max_froude, budget.volume_inflow,
                       budget.volume_forcing, budget.energy_boundary, budget.energy_dissipation,
                       budget.energy_forcing});
        file->flush();
      }

      static constexpr const char *name = "statistics.csv";
      FieldTimes field_times;
      Schedule own_times;
      std::optional<CsvFile> file;
      double last_row = 0;
    };
  }

  std::unique_ptr<Interface> make_statistics(const Section &section, const Context &context)
  {
    return std::make_unique<Statistics>(section, context);
  }
}
