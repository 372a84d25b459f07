#pragma once

#include <rswe/base/constituent.h>
#include <rswe/formats/series.h>
#include <rswe/output/interface.h>

namespace rswe::output
{
  /// Plots, misfits and tidal constants. They are made from gauges.csv, so a resumed run needs nothing else
  /// for them.
  class GaugeReport
  {
  public:
    static void declare_record(Section &section);

    /// @p section is `Output`.
    GaugeReport(Section &section, const Context &context, const std::vector<std::string> &names);

    void write(const std::filesystem::path &table, Folder &folder, Json &summary) const;

  private:
    struct Record
    {
      formats::Series series;
      double from;
      double until;
    };

    void read_constituents(const Section &section);
    Json plot(std::size_t gauge, const formats::Series &model, Folder &folder) const;

    const Context &context;
    Log &log;
    std::vector<std::string> names;
    std::map<std::size_t, Record> records;
    double most_plots;
    std::vector<Constituent> constituents;
    double analysis_start = 0;
  };

  /// Fits a mean and constituents to many series at once, by least squares.
  class HarmonicFit
  {
  public:
    HarmonicFit(const std::vector<Constituent> &constituents, std::optional<double> start_date,
                std::size_t n_series);

    void add(double time, const std::vector<double> &values);

    /// For each series, A exp(-i lag) of each constituent. Empty if the times cannot tell them apart.
    std::vector<std::vector<std::complex<double>>> solve() const;

  private:
    const std::vector<Constituent> &constituents;
    std::optional<double> start_date;
    /// The normal equations: the matrix, and a right-hand side for each series.
    std::vector<std::vector<double>> matrix;
    std::vector<std::vector<double>> sums;
  };
}
