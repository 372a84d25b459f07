#pragma once

#include <rswe/base/context.h>
#include <rswe/base/parameters.h>
#include <rswe/formats/units.h>

namespace rswe::formats
{
  /// Values at increasing model times, joined by straight lines and held beyond the ends.
  struct Series
  {
    std::vector<double> times;
    std::vector<double> values;

    double operator()(double time) const;

    /// The median step between the times.
    double usual_step() const;
  };

  /// A table with a time in each row: in seconds or another unit, as a date, or in DART's columns.
  class SeriesFile
  {
  public:
    /// The entries that say how to read the times.
    static void declare_parameters(Section &section);

    /// The file that the section's entry @p file_entry names.
    SeriesFile(const Section &section, const std::string &file_entry, const Context &context);

    /**
     * A column by name or number, in SI; an empty name takes the only or first one after the time. Missing
     * values are left out, and those at one time are averaged. @p unit, if given, replaces the header's.
     */
    Series read(const std::string &column, const Origin &asked_at, std::optional<Quantity> quantity,
                const std::string &unit = "") const;

    bool has_column(const std::string &names) const;

    const std::string &path() const { return file; }

  private:
    Section section;
    std::string file;
    Origin origin;
    std::optional<double> start_date;
  };

  /// The entries `Elevation column`, `Unit` and `Datum`, and the series that they describe.
  void declare_elevation_column(Section &section);
  Series read_elevation(const SeriesFile &file, const Section &section);
}
