#pragma once

#include <rswe/formats/tides/constituent.h>
#include <rswe/output/gauges/gauge_findings.h>
#include <rswe/output/gauges/gauge_set.h>
#include <rswe/output/interface.h>

namespace rswe::output
{
  /// Plots, misfits and tidal constants. They are made from gauges.csv, so a resumed run needs
  /// nothing else for them.
  class GaugeReport
  {
  public:
    /// @p section is `Output`. The @p gauges must outlive this object.
    GaugeReport(const Section &section, const Context &context, const GaugeSet &gauges);

    /// The first three of the @p n_columns that each gauge has in the @p table are the
    /// elevation and the velocity.
    GaugeFindings write(const std::filesystem::path &table, std::size_t n_columns,
                        const std::vector<Vec2> &places, Folder &folder, Json &summary) const;

  private:
    void read_constituents(const Section &section);
    Json plot(std::size_t gauge, const formats::Series &model, Folder &folder,
              GaugeFindings::Gauge &finding) const;

    const Context &context;
    Log &log;
    const std::vector<std::string> &names;
    const std::map<std::size_t, GaugeRecord> &records;
    double most_plots;
    std::vector<Constituent> constituents;
    double analysis_start = 0;
  };
}
