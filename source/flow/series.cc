#include <rswe/base/calendar.h>
#include <rswe/base/log.h>
#include <rswe/base/text.h>
#include <rswe/flow/interface.h>
#include <rswe/formats/series.h>

#include <iomanip>

namespace rswe::flow
{
  class Series : public Interface
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare(
        "File", "",
        "A table with a time in each row, such as a tide-gauge or DART record as it is downloaded.");
      formats::declare_elevation_column(section);
      section.declare("Velocity columns", "",
                      "Two columns, for x and y or east and north. With no velocity or discharge, boundary "
                      "data is an incoming wave.");
      section.declare("Discharge column", "",
                      "In place of a velocity: the flow through a metre of width, in m^2/s.");
      section.declare("Direction", "1, 0", "The direction of the discharge.");
      section.declare("Until", "", "After this time the water is at rest, and the record may end.");
      formats::SeriesFile::declare_parameters(section);
    }

    void parse_parameters(const Section &section) override
    {
      const formats::SeriesFile file(section, "File", context());
      origin = section.origin("File");
      log = &section.log();
      if (section.has_value("Until"))
        until = section.number("Until");

      if (section.has_value("Velocity columns"))
      {
        const std::vector<std::string> columns = split(section.text("Velocity columns"), ',');
        if (columns.size() != 2 || section.has_value("Discharge column"))
          section.refuse("Velocity columns", "two columns are needed, and no discharge",
                         "Write them like `u, v` or `3, 4`.");
        for (const std::string &column : columns)
          motion.push_back(file.read(column, section.origin("Velocity columns"), formats::Quantity::speed));
      }
      if (section.has_value("Discharge column"))
      {
        motion.push_back(file.read(section.text("Discharge column"), section.origin("Discharge column"),
                                   formats::Quantity::discharge));
        direction = section.pair("Direction");
        if (norm(direction) == 0)
          section.refuse("Direction", "it has no length", "Give a vector such as `1, 0`.");
      }
      if (motion.empty() || section.has_value("Elevation column"))
        elevation = formats::read_elevation(file, section);
    }

    State value(const Place &place, const double time) const override
    {
      if (time > until)
        return {};
      const double eta = elevation ? (*elevation)(time) : 0;
      if (motion.size() != 1)
        return {eta, motion.empty() ? Vec2() : Vec2{motion[0](time), motion[1](time)}};
      const double depth = place.depth + (context().model == Model::linear ? 0 : eta);
      return {eta, motion[0](time) / (depth * norm(direction)) * direction};
    }

    bool has_velocity() const override { return !motion.empty(); }

    void require_times(const double start, const double end) const override
    {
      if (start > until)
        return;
      if (elevation)
        require_times_of(*elevation, start, std::min(end, until));
      for (const formats::Series &series : motion)
        require_times_of(series, start, std::min(end, until));
    }

  private:
    std::string describe(const double time) const
    {
      return concat("t = ", std::setprecision(10), time,
                    context().start_date ? " (" + format_date(*context().start_date + time) + ")" : "");
    }

    void require_times_of(const formats::Series &series, const double start, const double end) const
    {
      const double step = series.usual_step();
      if (series.times.back() < end - 1e-6 * step)
        throw InputError(origin,
                         "the record ends at " + describe(series.times.back()) + ", and it is needed until " +
                           describe(end),
                         "End the run sooner, or set `Until` to have rest afterwards.");
      if (series.times.front() > start + 2.000001 * step)
        log->warn(origin.prefix() + "the record begins at " + describe(series.times.front()) +
                  ". Its first value is held from " + describe(start) + " until then.");

      // Sampling that slows down for good, as a DART buoy's does, is no gap.
      const std::vector<double> &t = series.times;
      for (std::size_t n = 1; n < t.size(); ++n)
        if (const double beside =
              std::max({step, n > 1 ? t[n - 1] - t[n - 2] : 0, n + 1 < t.size() ? t[n + 1] - t[n] : 0});
            t[n] > start && t[n - 1] < end && t[n] - t[n - 1] > 5 * beside)
          return log->warn(origin.prefix() + "the record has a gap from " + describe(t[n - 1]) + " to " +
                           describe(t[n]) + ", which a straight line bridges.");
    }

    std::optional<formats::Series> elevation;
    /// Two velocities, one discharge, or nothing.
    std::vector<formats::Series> motion;
    Vec2 direction;
    double until = HUGE_VAL;
    Origin origin;
    Log *log = nullptr;
  };

  RSWE_REGISTER(Series, "series",
                "A record in time, the same at every place, and linear between its samples.");
}
