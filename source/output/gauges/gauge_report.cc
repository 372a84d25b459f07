#include <rswe/base/files.h>
#include <rswe/base/log.h>
#include <rswe/base/text.h>
#include <rswe/flow/tide/harmonic_fit.h>
#include <rswe/formats/plot.h>
#include <rswe/formats/tables/csv_line.h>
#include <rswe/output/file_stem.h>
#include <rswe/output/gauges/gauge_report.h>

#include <algorithm>
#include <iomanip>

namespace rswe::output
{
  namespace
  {
    std::string harmonics_table(const std::vector<std::string> &names,
                                const std::vector<Constituent> &constituents,
                                const std::vector<std::vector<std::complex<double>>> &constants)
    {
      std::string csv = "gauge,constituent,amplitude,phase,u_amplitude,u_phase,v_amplitude,v_phase\n";
      for (std::size_t g = 0; g < names.size(); ++g)
        for (std::size_t k = 0; k < constituents.size(); ++k)
        {
          std::vector<std::string> row = {names[g], constituents[k].name()};
          for (std::size_t series = 3 * g; series < 3 * g + 3; ++series)
            row.insert(row.end(),
                       {to_exact_string(std::abs(constants[series][k])),
                        to_exact_string(std::fmod(360 - std::arg(constants[series][k]) / degree, 360))});
          csv += formats::csv_line(row);
        }
      return csv;
    }
  }

  GaugeReport::GaugeReport(const Section &section, const Context &context, const GaugeSet &gauges)
    : context(context),
      log(section.log()),
      names(gauges.names),
      records(gauges.records),
      most_plots(section.non_negative("Gauge plots"))
  {
    read_constituents(section);
  }

  void GaugeReport::read_constituents(const Section &section)
  {
    analysis_start = section.has_value("Tidal analysis start") ? section.number("Tidal analysis start")
                                                               : (context.start_time + context.end_time) / 2;
    const Origin origin = section.origin("Tidal constituents");
    std::vector<Constituent> known = {{"Z0", origin}};
    for (const std::string &name : split(section.text("Tidal constituents"), ','))
    {
      const Constituent &added = constituents.emplace_back(name, origin);
      for (const Constituent &other : known)
      {
        const double beat = 2 * pi / std::abs(added.frequency() - other.frequency());
        if (std::isinf(beat) || known.size() > 100)
          section.refuse("Tidal constituents", "`" + excerpt(name) + "` is given twice, or is one too many",
                         "Name each once, up to 100. The mean is always fitted.");
        // Rayleigh's criterion.
        if (context.end_time - analysis_start < 0.9 * beat)
          log.warn(concat(origin.prefix(), "telling ", added.name(), " from ", other.name(), " takes ", beat,
                          " s, and the analysis has ", context.end_time - analysis_start, '.'));
      }
      known.push_back(added);
    }
  }

  GaugeFindings GaugeReport::write(const std::filesystem::path &table, const std::size_t n_columns,
                                   const std::vector<Vec2> &places, Folder &folder, Json &summary) const
  {
    GaugeFindings findings;
    for (std::size_t g = 0; g < names.size(); ++g)
      findings.gauges.push_back({names[g], places[g]});
    std::map<std::size_t, formats::Series> plotted;
    for (std::size_t g = 0; g < names.size(); ++g)
      if (static_cast<double>(g) < most_plots || records.count(g) > 0)
        plotted[g];
    HarmonicFit fit(constituents, context.start_date, constituents.empty() ? 0 : 3 * names.size());

    std::ifstream file(table);
    std::string line;
    for (std::getline(file, line); std::getline(file, line);)
    {
      std::vector<double> row;
      for (const std::string_view field : words(line, ","))
        row.push_back(to_number(field).value_or(NAN));
      row.resize(1 + n_columns * names.size(), NAN);
      for (std::size_t g = 0; g < names.size(); ++g)
        findings.gauges[g].include(row[0], row[1 + n_columns * g]);
      for (auto &[gauge, series] : plotted)
      {
        series.times.push_back(row[0]);
        series.values.push_back(row[1 + n_columns * gauge]);
      }
      if (constituents.empty() || row[0] < analysis_start)
        continue;
      std::vector<double> flows;
      for (std::size_t gauge = 0; gauge < names.size(); ++gauge)
        std::copy_n(&row[1 + n_columns * gauge], 3, std::back_inserter(flows));
      fit.add(row[0], flows);
    }

    Json misfits;
    for (const auto &[gauge, series] : plotted)
      if (const Json comparison = plot(gauge, series, folder, findings.gauges[gauge]);
          records.count(gauge) > 0)
        misfits.set(names[gauge], comparison);
    if (!records.empty())
      summary.set("records", misfits);

    if (constituents.empty())
      return findings;
    const auto constants = fit.solve();
    if (constants.empty())
    {
      log.warn("The gauges' rows are too few, or too far apart, for the tidal analysis.");
      return findings;
    }
    write_file(folder.claim("harmonics.csv"), harmonics_table(names, constituents, constants));
    for (const Constituent &constituent : constituents)
      findings.constituents.push_back(constituent.name());
    for (std::size_t g = 0; g < names.size(); ++g)
      findings.gauges[g].tide = constants[3 * g];
    return findings;
  }

  Json GaugeReport::plot(const std::size_t gauge, const formats::Series &model, Folder &folder,
                         GaugeFindings::Gauge &finding) const
  {
    const bool is_in_hours = context.end_time - context.start_time > 7200;
    const double unit = is_in_hours ? 3600 : 1;
    formats::Plot chart = {
      names[gauge], is_in_hours ? "time (h)" : "time (s)", "elevation (m)", {{"model", {}}}};
    for (std::size_t n = 0; n < model.times.size(); ++n)
      chart.series[0].points.push_back({model.times[n] / unit, model.values[n]});

    Json comparison;
    if (const auto found = records.find(gauge); found != records.end() && !model.times.empty())
    {
      const formats::Series &record = found->second.series;
      const auto [from, until] = found->second.window;
      chart.series.push_back({found->second.removed.empty() ? "record" : "record without tide", {}});
      double squares = 0, count = 0;
      for (std::size_t n = 0; n < record.times.size(); ++n)
        if (const double time = record.times[n]; time >= model.times.front() && time <= model.times.back())
        {
          chart.series[1].points.push_back({time / unit, record.values[n]});
          const double weight = time >= from && time <= until ? 1 : 0;
          squares += weight * std::pow(model(time) - record.values[n], 2);
          count += weight;
        }
      comparison.set("misfit", std::sqrt(squares / count));
      comparison.set("samples", count);
      if (!found->second.removed.empty())
        comparison.set("removed_constituents", found->second.removed);
      if (count > 0)
      {
        finding.misfit = std::sqrt(squares / count);
        chart.title += concat(": RMS misfit ", std::setprecision(3), *finding.misfit, " m");
        log.info("Gauge " + chart.title);
      }
    }
    write_file(folder.claim("gauges/" + file_stem(names[gauge], concat("gauge.", gauge + 1)) + ".svg"),
               chart.svg());
    finding.plot = std::move(chart);
    return comparison;
  }
}
