#include <rswe/base/parallel.h>
#include <rswe/base/text.h>
#include <rswe/grid/probes.h>
#include <rswe/output/built_in.h>
#include <rswe/output/csv_file.h>
#include <rswe/output/gauges/gauge_report.h>
#include <rswe/output/gauges/gauge_times.h>
#include <rswe/output/gauges/netcdf_gauges.h>
#include <rswe/output/gauges/stranded_gauges.h>
#include <rswe/state/finest_probes.h>
#include <rswe/state/grid_state.h>

namespace rswe::output
{
  namespace
  {
    class Gauges : public BuiltIn, public HasGaugeFindings, public GaugeSet
    {
    public:
      static void declare_parameters(Section &section)
      {
        section.declare("Gauges", "", "Places at which to record the state, as `name: x, y; name: x, y`.");
        StrandedGauges::declare_parameters(section);
        section.declare("Gauge interval", "",
                        "The model time between rows of gauges.csv. By default every step gives one.");
        section.declare(
          "Gauge plots", "50",
          "How many of the gauges are plotted, from the first on. Those with a `Record` always are.");
        section.declare("Tidal constituents", "",
                        "Constituents, such as `M2, S2`, to fit to each gauge for harmonics.csv.");
        section.declare("Tidal analysis start", "",
                        "The time from which they are fitted. By default the middle of the run.");
        section.labelled_subsections("Record");
      }

      void parse_parameters(const Section &section) override
      {
        origin = section.origin("Gauges");
        stranded.emplace(section);
        std::set<std::string> seen;
        for (const std::string &item : split(section.text("Gauges"), ';'))
        {
          if (item.empty())
            continue;
          const std::size_t colon = item.rfind(':');
          const std::string name(trim(item.substr(0, colon)));
          const std::vector<double> numbers = colon == std::string::npos
                                                ? std::vector<double>()
                                                : section.numbers_in("Gauges", item.substr(colon + 1));
          if (name.empty() || numbers.size() != 2)
            section.refuse("Gauges", "`" + excerpt(item) + "` is not a name with two coordinates",
                           "Write them like `a: 10, 0; b: -20, 5`.");
          if (!seen.insert(name).second)
            section.refuse("Gauges", "two gauges are called `" + excerpt(name) + "`",
                           "Give each its own name.");
          if (context().surface.is_sphere() && std::abs(numbers[1]) > 90)
            section.refuse("Gauges", "the latitude of `" + excerpt(name) + "` is beyond a pole",
                           "Give longitude first.");
          names.push_back(name);
          places.push_back({numbers[0], numbers[1]});
        }

        times = GaugeTimes(section, context());
        writes_netcdf = section.flag("NetCDF");
        read_records(section);
        report.emplace(section, context(), *this);
      }

      bool is_wanted() const override { return !names.empty(); }

      std::vector<std::string> prepare(const Solution &solution) override
      {
        probes.emplace(solution.grids(), places);
        if (stranded->rescue(solution.grids(), *probes, names, places))
          probes.emplace(solution.grids(), places);
        std::vector<std::string> files = {file_name, "harmonics.csv"};
        if (writes_netcdf)
          files.emplace_back(NetcdfGauges::file_name);
        return files;
      }

      void start(const Solution &solution, Folder &output, const Memory *saved) override
      {
        if (saved != nullptr && saved->count(places_name) > 0 && saved->at(places_name) != coordinates())
          throw InputError(origin, "the checkpoint is of a run with gauges at other places",
                           "Resume with the same gauges, or start again without --resume.");
        std::vector<std::string> columns = {"time"};
        for (const std::string &name : names)
          for (const std::string &column : probes->column_names())
            columns.push_back(concat(name, '.', column));
        folder = &output;
        file.emplace(output, file_name, columns, saved);
        if (writes_netcdf)
          netcdf.emplace(output, context(), names, places, probes->column_names(), saved);
        if (saved != nullptr)
          times.skip_to(solution.time());
      }

      double next_time() const override { return times.next(); }

      void observe(const Solution &solution) override
      {
        if (!times.is_due(solution.time()))
          return;
        std::vector<double> row = probes->sample();
        row.insert(row.begin(), solution.time());
        file->add_row(row);
        if (netcdf)
          netcdf->add_row(row);
      }

      void save(Memory &memory) override
      {
        file->save(memory);
        if (netcdf)
          netcdf->save(memory);
        memory[places_name] = coordinates();
      }

      void finish(const Solution & /*solution*/, bool /*has_failed*/, Json &summary) override
      {
        file->flush();
        if (netcdf)
          netcdf->flush();
        stranded->add_to_summary(summary);
        parallel::on_root(
          [&]
          {
            findings =
              report->write(folder->path(file_name), probes->column_names().size(), places, *folder, summary);
          });
      }

    private:
      void read_records(Section section)
      {
        for (Section &own : section.labelled_subsections("Record"))
        {
          const std::size_t gauge = std::find(names.begin(), names.end(), own.label()) - names.begin();
          if (gauge == names.size())
            throw InputError(own.origin(), "there is no gauge `" + excerpt(own.label()) + "`",
                             names.empty() ? "Add it to `Gauges`." : suggest(own.label(), names));
          GaugeRecord::declare_parameters(own);
          own.refuse_undeclared();
          records.emplace(gauge, GaugeRecord(own, context()));
        }
      }

      std::vector<double> coordinates() const
      {
        std::vector<double> all;
        for (const Vec2 &place : places)
          all.insert(all.end(), {place.x, place.y});
        return all;
      }

      static constexpr const char *file_name = "gauges.csv", *places_name = "gauge places";
      Origin origin;
      std::optional<StrandedGauges> stranded;
      /// Without one, every step gives a row.
      GaugeTimes times;
      std::optional<state::FinestProbes> probes;
      std::optional<CsvFile> file;
      bool writes_netcdf = false;
      std::optional<NetcdfGauges> netcdf;
      std::optional<GaugeReport> report;
      Folder *folder = nullptr;
    };
  }

  RSWE_REGISTER(Gauges, "gauges", "The unknowns at named places, with plots, misfits and tidal constants.");
}
