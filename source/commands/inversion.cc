#include <rswe/base/build.h>
#include <rswe/base/files.h>
#include <rswe/base/stopwatch.h>
#include <rswe/base/text.h>
#include <rswe/commands/inversion.h>
#include <rswe/formats/faults/fault_table.h>
#include <rswe/formats/tables/csv_line.h>
#include <rswe/inversion/adjoint_runs.h>
#include <rswe/inversion/inversion_page.h>
#include <rswe/inversion/response_file.h>
#include <rswe/inversion/scenario.h>
#include <rswe/output/file_stem.h>
#include <rswe/report/report.h>

#include <iomanip>
#include <numeric>

namespace rswe::commands
{
  namespace
  {
    using inversion::AdjointCase;
    using inversion::ResponseFile;
    using inversion::Responses;

    /**
     * The output directory, which forward runs of the case may share. They remove the files that earlier runs
     * have claimed. The responses and the slip are not claimed, so they stay.
     */
    class InversionFolder
    {
    public:
      /// Collective. Refuses to write over an input with one of the @p names.
      InversionFolder(const AdjointCase &adjoint, std::vector<std::string> inputs,
                      const std::vector<std::string> &names)
        : adjoint(adjoint)
      {
        for (const std::string &file : adjoint.setup.parameters().input_files())
          inputs.push_back(file);
        parallel::agree(
          [&]
          {
            folder.emplace(adjoint.setup.output_directory, inputs);
            for (const std::string &name : names)
              folder->require_free(name);
          });
      }

      /// This and the next are for the root rank.
      void write(const std::string &name, const std::string &text) const
      {
        make_directory(folder->path(name).parent_path());
        write_file(folder->path(name), text);
      }

      void finish(Json summary, inversion::InversionPage &page)
      {
        Log &log = adjoint.setup.parameters().log();
        summary.set("status", "finished");
        summary.set("seconds", clock.seconds());
        summary.set("left_out", adjoint.left_out);
        summary.set("warnings", log.warnings());
        write_file(folder->claim(summary_name), summary.str() + '\n');
        log.info("The output is in " + adjoint.setup.output_directory);
        if (!report::is_wanted(adjoint.setup.parameters().subsection("Output")))
          return;
        write_file(folder->claim(report::file_name), page.html());
        log.info("For maps and plots, open " + folder->path(report::file_name).string());
      }

      static constexpr const char *summary_name = "summary.json";
      std::optional<output::Folder> folder;

    private:
      const AdjointCase &adjoint;
      Stopwatch clock;
    };

    std::vector<std::size_t> all_gauges_of(const AdjointCase &adjoint)
    {
      std::vector<std::size_t> numbers(adjoint.gauges->names.size());
      std::iota(numbers.begin(), numbers.end(), 0);
      return numbers;
    }

    std::string name_for_gauge(const AdjointCase &adjoint, const char *folder, const std::size_t gauge,
                               const char *ending)
    {
      return concat(folder, '/', output::file_stem(adjoint.gauges->names[gauge], concat("gauge.", gauge + 1)),
                    ending);
    }

    /// The @p values have as many columns for each time as there are @p headings.
    std::string table_in_time(std::vector<std::string> headings, const std::vector<double> &times,
                              const std::vector<double> &values)
    {
      const std::size_t width = headings.size();
      headings.insert(headings.begin(), "time");
      std::string csv = formats::csv_line(headings);
      for (std::size_t t = 0; t < times.size(); ++t)
      {
        std::vector<double> row = {times[t]};
        row.insert(row.end(), values.data() + t * width, values.data() + (t + 1) * width);
        csv += formats::csv_line(row);
      }
      return csv;
    }

    void show_findings(const inversion::Findings &findings, Log &log)
    {
      log.info(concat(std::setprecision(3),
                      findings.moment > 0 ? concat(std::setprecision(3), "Magnitude ", findings.magnitude())
                                          : "No slip",
                      ", moment ", findings.moment, " N m, smoothing ", findings.smoothing,
                      ". The records resolve ", findings.resolved_parameters(), " independent numbers."));
      for (const inversion::Findings::Record &record : findings.records)
        log.info(concat(std::setprecision(3), "Gauge ", excerpt(record.name), ": ",
                        !record.has_skill()
                          ? ""
                          : concat(std::setprecision(3), "skill ", record.skill(), ", RMS misfit ",
                                   record.samples.misfit(record.left_out), " m when left out; "),
                        "RMS misfit ", record.samples.misfit(record.fitted),
                        " m when fitted; RMS of the record ", record.samples.misfit(), " m"));
    }
  }

  void respond(const Options &options, Log &log)
  {
    log.info(concat(RSWE_BUILD ": ", options.file));
    AdjointCase adjoint(options, log);
    constexpr const char *sources_name = "sources.csv";
    const std::vector<std::size_t> gauges = all_gauges_of(adjoint);
    std::vector<std::string> names = {ResponseFile::name, sources_name, InversionFolder::summary_name,
                                      report::file_name};
    for (const std::size_t g : gauges)
      names.insert(names.end(), {name_for_gauge(adjoint, "responses", g, ".csv"),
                                 name_for_gauge(adjoint, "sensitivity", g, ".nc")});
    InversionFolder output(adjoint, {}, names);

    const ResponseFile file(adjoint);
    inversion::InversionPage page(adjoint);
    inversion::TakeSensitivity take_sensitivity;
    if (adjoint.settings->wants_sensitivity)
      take_sensitivity = [&](const std::size_t gauge, const inversion::Sensitivity &sensitivity)
      {
        sensitivity.write(*output.folder, name_for_gauge(adjoint, "sensitivity", gauge, ".nc"));
        page.add_sensitivity(gauge, sensitivity);
      };
    const Responses responses = find_responses(adjoint, gauges, take_sensitivity);

    parallel::on_root(
      [&]
      {
        file.write(responses);
        std::vector<std::string> sources(responses.n_sources);
        for (std::size_t s = 0; s < sources.size(); ++s)
          sources[s] = adjoint.settings->subfaults.name(s);
        for (const std::size_t g : gauges)
          output.write(name_for_gauge(adjoint, "responses", g, ".csv"),
                       table_in_time(sources, responses.times, responses.gauges[g].values));
        output.write(sources_name, formats::fault_table_text(adjoint.settings->subfaults.model));
        page.add_responses(options.file, responses);
        Json summary;
        summary.set("subfaults", static_cast<double>(responses.n_sources));
        summary.set("gauges", adjoint.gauges->names);
        output.finish(summary, page);
      });
  }

  void invert(const Options &options, Log &log)
  {
    log.info(concat(RSWE_BUILD ": ", options.file));
    AdjointCase adjoint(options, log);
    const std::vector<std::size_t> gauges = inversion::Findings::gauges_to_fit(adjoint);
    InversionFolder output(adjoint, {},
                           {ResponseFile::name, "slip.csv", "fit.csv", "resolution.csv",
                            InversionFolder::summary_name, report::file_name});

    const ResponseFile file(adjoint);
    Responses responses;
    if (file.exists())
    {
      parallel::on_root([&] { responses = file.read(gauges); });
      log.info("The responses are those in " + file.path.string());
    }
    else
    {
      responses = find_responses(adjoint, gauges);
      parallel::on_root([&] { file.write(responses); });
    }

    std::optional<inversion::Findings> findings;
    parallel::on_root(
      [&]
      {
        findings.emplace(adjoint, responses);
        output.write("slip.csv", formats::fault_table_text(findings->model));
        output.write("fit.csv", findings->fit_table());
        output.write("resolution.csv", findings->resolution_table());
        show_findings(*findings, log);
      });
    inversion::InversionPage page(adjoint);
    if (report::is_wanted(adjoint.setup.parameters().subsection("Output")))
      parallel::agree([&] { page.add_findings(options.file, findings ? &*findings : nullptr); });
    parallel::on_root(
      [&]
      {
        Json summary;
        findings->add_to_summary(summary);
        output.finish(summary, page);
      });
  }

  void scenario(const Options &options, const std::string &slips, Log &log)
  {
    AdjointCase adjoint(options, log);
    std::vector<double> slip;
    parallel::agree([&] { slip = read_slips(slips, *adjoint.settings, adjoint.setup.problem.context); });
    const ResponseFile file(adjoint);
    if (!file.exists())
      throw InputError({file.path.string()}, "there are no stored responses",
                       "Run `rswe respond` first, or check --output.");

    const std::string name =
      "scenarios/" + output::file_stem(std::filesystem::path(slips).stem().string(), "scenario") + ".csv";
    const InversionFolder output(adjoint, {slips}, {name});
    parallel::on_root(
      [&]
      {
        const Responses responses = file.read(all_gauges_of(adjoint));
        std::vector<std::string> headings;
        std::vector<double> values(responses.times.size() * responses.gauges.size());
        for (const Responses::Gauge &gauge : responses.gauges)
        {
          const std::vector<double> series = responses.series(gauge, slip);
          for (std::size_t t = 0; t < series.size(); ++t)
            values[t * responses.gauges.size() + headings.size()] = series[t];
          headings.push_back(gauge.name + ".elevation");
          const auto highest = std::max_element(series.begin(), series.end());
          log.info(concat("Gauge ", excerpt(gauge.name), ": at most ", *highest,
                          " m, at t = ", responses.times[highest - series.begin()]));
        }
        add_noise(*adjoint.settings, values);
        output.write(name, table_in_time(headings, responses.times, values));
        log.info("The series are in " + output.folder->path(name).string());
      });
  }
}
