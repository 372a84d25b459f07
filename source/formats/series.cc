#include <rswe/base/calendar.h>
#include <rswe/base/log.h>
#include <rswe/base/text.h>
#include <rswe/formats/series.h>
#include <rswe/formats/time_columns.h>

#include <algorithm>
#include <numeric>

namespace rswe::formats
{
  namespace
  {
    /// The numbers with which agencies mark a missing level.
    bool is_missing_number(const double value)
    {
      const auto marks = {9999., -9999., 99999., -99999., -999., 999.999, 9999.99, 9999.999, -32767.};
      return std::abs(value) > 1e30 || std::count(marks.begin(), marks.end(), value) > 0;
    }

    using Samples = std::vector<std::pair<double, double>>;

    Series averaged(Samples samples)
    {
      std::stable_sort(samples.begin(), samples.end(),
                       [](const auto &a, const auto &b) { return a.first < b.first; });
      Series series;
      double repeats = 0;
      for (const auto &[time, value] : samples)
        if (series.times.empty() || time != series.times.back())
        {
          series.times.push_back(time);
          series.values.push_back(value);
          repeats = 1;
        }
        else
          series.values.back() += (value - series.values.back()) / ++repeats;
      return series;
    }
  }

  double Series::operator()(const double time) const
  {
    if (time <= times.front() || time >= times.back())
      return time <= times.front() ? values.front() : values.back();
    const std::size_t after = std::upper_bound(times.begin(), times.end(), time) - times.begin();
    return values[after - 1] + (time - times[after - 1]) / (times[after] - times[after - 1]) *
                                 (values[after] - values[after - 1]);
  }

  double Series::usual_step() const
  {
    std::vector<double> steps(times.size());
    std::adjacent_difference(times.begin(), times.end(), steps.begin());
    steps.front() = 0;
    const auto middle = steps.begin() + static_cast<std::ptrdiff_t>(steps.size() / 2);
    std::nth_element(steps.begin(), middle, steps.end());
    return *middle;
  }

  void SeriesFile::declare_parameters(Section &section)
  {
    TimeColumns::declare_parameters(section);
  }

  SeriesFile::SeriesFile(const Section &section, const std::string &file_entry, const Context &context)
    : section(section),
      file(section.file(file_entry)),
      origin(section.origin(file_entry)),
      start_date(context.start_date)
  {
  }

  bool SeriesFile::has_column(const std::string &names) const
  {
    return Table(file, origin).find(names).has_value();
  }

  Series SeriesFile::read(const std::string &column, const Origin &asked_at,
                          const std::optional<Quantity> quantity, const std::string &unit) const
  {
    Table table(file, origin);
    const TimeColumns clock(table, section, start_date);
    const std::size_t index = column.empty() ? clock.first_value_column() : table.require(column, asked_at);
    if (clock.includes(index) || index >= table.columns().size())
      throw InputError(asked_at,
                       concat("column ", index + 1, " of `", file, "` holds ",
                              clock.includes(index) ? "the time" : "nothing"),
                       "Name the column of the values. Columns count from 1.");
    if (column.empty() && table.columns().size() > index + 1)
      section.log().info(concat("Note: `", file, "` has several columns, and column ", index + 1, " (`",
                                excerpt(table.columns()[index].heading),
                                "`) is taken. `Elevation column` chooses."));
    const double factor = !quantity      ? 1
                          : unit.empty() ? table.factor(index, *quantity)
                                         : to_si(unit, *quantity).value_or(1);

    Samples samples;
    std::optional<double> previous;
    double direction = 0;
    while (table.next_row())
    {
      const double time = clock.time(table), step = time - previous.value_or(time);
      // DART files interleave their sampling modes. Anywhere else, times that turn round are a mistake.
      if (step * direction < 0 && !clock.is_split())
        throw InputError(table.origin(), "the times turn round at this row",
                         "Sort the rows by time, or mend this one.");
      direction = step != 0 ? std::copysign(1., step) : direction;
      previous = time;
      if (const std::optional<double> value = table.optional_number(index);
          value && (quantity == Quantity::pressure || !is_missing_number(*value)))
        samples.emplace_back(time, factor * *value);
    }
    if (samples.empty())
      throw InputError(asked_at, concat("column ", index + 1, " of `", file, "` has only missing values"),
                       "Choose another column.");
    return averaged(samples);
  }

  void declare_elevation_column(Section &section)
  {
    section.declare("Elevation column", "",
                    "The column's name, or its number from 1. By default the first after the time.");
    section.declare_choice("Unit", "header", {"header", "m", "cm", "mm", "ft"},
                           "The unit of the elevation. `header` takes it from the heading, or else metres.");
    section.declare("Datum", "0",
                    "The level at rest on the record's scale, in metres, or `mean`. It is subtracted.");
  }

  Series read_elevation(const SeriesFile &file, const Section &section)
  {
    const std::string unit = section.choice("Unit");
    Series series = file.read(section.text("Elevation column"), section.origin("Elevation column"),
                              Quantity::length, unit == "header" ? "" : unit);

    // The mean is over time, because a DART buoy samples an event far more often than the rest.
    double mean = series.values.front();
    for (std::size_t n = 1; n < series.times.size(); ++n)
      mean += ((series.values[n - 1] + series.values[n]) / 2 - series.values.front()) *
              (series.times[n] - series.times[n - 1]) / (series.times.back() - series.times.front());

    const double datum = section.text("Datum") == "mean" ? mean : section.number("Datum");
    if (constexpr double highest_sea = 100; std::abs(mean - datum) > highest_sea)
      section.log().warn(concat(section.origin("Datum").prefix(), "the mean of `", file.path(), "` is ",
                                mean - datum,
                                " m. If that is the height of the water column, set `Datum = mean`."));
    for (double &value : series.values)
      value -= datum;
    return series;
  }
}
