#include <rswe/base/smooth_in_time.h>
#include <rswe/base/text.h>
#include <rswe/flow/buoyant.h>
#include <rswe/flow/spreadable.h>
#include <rswe/formats/records/discharge.h>
#include <rswe/formats/records/elevation_record.h>
#include <rswe/formats/tables/heading.h>
#include <rswe/input/separated_expression.h>

#include <algorithm>

namespace rswe::flow
{
  class Series : public Buoyant, public SmoothInTime, public Spreadable
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("File", "",
                      "The record of a tide gauge, a buoy or a river as it is downloaded, or a table with a "
                      "time in each row.");
      formats::declare_elevation_column(section);
      section.declare("Velocity columns", "",
                      "Two columns, for x and y or east and north. With no velocity or discharge, boundary "
                      "data is an incoming wave.");
      formats::Discharge::declare_parameters(section);
      section.declare(
        "Width", "",
        "The metres over which a total discharge is spread evenly. By default it comes in through "
        "the boundaries that have this data, with most of it where they are deep.");
      section.declare("Direction", "1, 0",
                      "The direction of a discharge that is per metre, or has a `Width`.");
      section.declare(
        "Mean level", "",
        "The level on which an incoming wave comes in, as a formula in x, y and t. By default the mean of a "
        "record that swings, the first value of one that stays clear of zero, and else zero.");
      section.declare("Until", "",
                      "After this time the water is at rest at the mean level, and the record may end.");
      formats::RecordFile::declare_parameters(section);
      Buoyant::declare_parameters(section);
    }

    void parse_parameters(const Section &section) override
    {
      Buoyant::parse_parameters(section);
      file = formats::RecordFile::open(section, context());
      if (section.has_value("Until"))
        until = section.number("Until");

      if (section.has_value("Velocity columns"))
      {
        const std::vector<std::string> columns = split(section.text("Velocity columns"), ',');
        if (columns.size() != 2 || section.has_value("Discharge column"))
          section.refuse("Velocity columns", "two columns are needed, and no discharge",
                         "Write them like `u, v` or `3, 4`.");
        for (const std::string &column : columns)
          motion.push_back(read_velocity(file->find(column, section.origin("Velocity columns"))));
      }
      else if (section.has_value("Discharge column") || !section.has_value("Elevation column"))
        read_discharge(section);
      if (section.has_value("Width") && motion.size() != 1)
        section.refuse("Width", "there is no discharge to spread over it", "Name one in `Discharge column`.");
      if (motion.empty() || section.has_value("Elevation column"))
        elevation = formats::read_elevation(*file, section);

      if (section.has_value("Mean level"))
        mean.emplace(section.expression("Mean level"));
      else if (const double level = motion.empty() ? elevation->still_level() : 0; level != 0)
      {
        mean.emplace(Expression(to_exact_string(level), {}, {}, file->origin()));
        section.log().info(
          concat(file->origin().prefix(), "the record's `Mean level` is taken as ", level, " m."));
      }
    }

    State value(const Place &place, const double time) const override
    {
      if (time > until)
        return {mean ? mean->value(place, time) : 0, {}};
      const double eta = level(time);
      if (cross_section)
        return cross_section->stage(motion[0](time), eta)
          .at(place.depth, cross_section->inward(place.coordinates));
      if (motion.size() != 1)
        return {eta, motion.empty() ? Vec2() : Vec2{motion[0](time), motion[1](time)}};
      const double discharge = motion[0](time),
                   depth = place.depth + (context().model == Model::linear ? 0 : eta);
      // With flooding the ground may be dry or nearly so. The discharge then comes at its critical depth.
      if (const double critical = context().has_flooding || place.depth <= 0
                                    ? std::cbrt(discharge * discharge / context().gravity)
                                    : -HUGE_VAL;
          depth <= critical)
        return {critical - place.depth,
                critical > 0 ? discharge / (critical * norm(direction)) * direction : Vec2()};
      return {eta, discharge / (depth * norm(direction)) * direction};
    }

    std::unique_ptr<Sampler<State>> sampler(const std::vector<Place> &places) const override
    {
      if (motion.size() != 1)
        return make_sampler<State>(
          places, [](const Place &place) { return place; },
          [this](const double time)
          {
            return [this, time, everywhere = time > until ? State() : value({}, time)](const Place &place)
            { return time > until ? value(place, time) : everywhere; };
          });
      if (!cross_section)
        return Buoyant::sampler(places);
      return make_sampler<State>(
        places,
        [this](const Place &place) { return std::pair(place, cross_section->inward(place.coordinates)); },
        [this](const double time)
        {
          return [this, time, stage = cross_section->stage(motion[0](time), level(time))](
                   const std::pair<Place, Vec2> &node)
          { return time > until ? value(node.first, time) : stage.at(node.first.depth, node.second); };
        });
    }

    Smoothness smoothness(const double time) const override
    {
      if (time > until)
        return Smoothness{until, HUGE_VAL} + (mean ? smoothness_of(*mean, time) : Smoothness());
      // A discharge has kinks of its own where it becomes critical.
      if (motion.size() == 1)
        return Smoothness::unknown();
      Smoothness sum = {-HUGE_VAL, until};
      if (elevation)
        sum = sum + Smoothness::of_series(time, elevation->times);
      for (const formats::Series &series : motion)
        sum = sum + Smoothness::of_series(time, series.times);
      return sum;
    }

    bool needs_cross_section() const override { return is_total && !cross_section; }

    std::shared_ptr<const Interface> spread_over(const CrossSection &section) const override
    {
      auto spread = std::make_shared<Series>(*this);
      spread->cross_section.emplace(section);
      return spread;
    }

    bool has_velocity() const override { return !motion.empty(); }
    bool includes_tide() const override { return true; }
    const Field<double> *mean_level() const override { return mean ? &*mean : nullptr; }

    void require_times(const double start, const double end) const override
    {
      if (needs_cross_section())
        throw InputError(file->origin(),
                         "the record has a total discharge, and this flow has no boundary to spread it over",
                         "Set `Width`, or give a discharge per metre of width, in m2/s.");
      if (start > until)
        return;
      const std::string remedy = "End the run sooner, or set `Until` to have rest afterwards.";
      if (elevation)
        file->require_times(*elevation, start, std::min(end, until), remedy);
      for (const formats::Series &series : motion)
        file->require_times(series, start, std::min(end, until), remedy);
    }

  private:
    double level(const double time) const { return elevation ? (*elevation)(time) : 0; }

    formats::Series read_velocity(const std::size_t column) const
    {
      if (formats::is_one_of(file->name(column), "dir|direction|heading|wdir"))
        throw InputError(file->origin(),
                         file->label(column) + " is a direction, and no component of a velocity",
                         "Give the components along x and y, or to the east and the north.");
      formats::Series series = file->read(column, formats::Quantity::speed);
      constexpr double fastest_current = 15;
      const auto is_too_fast = [](const double speed) { return std::abs(speed) > fastest_current; };
      if (const auto fast = std::find_if(series.values.begin(), series.values.end(), is_too_fast);
          fast != series.values.end())
        file->warn(concat(file->label(column), " has a current of ", *fast,
                          " m/s. Check its unit, which a heading gives as in `u (cm/s)`, and write NaN for a "
                          "missing value."));
      return series;
    }

    void read_discharge(const Section &section)
    {
      const std::optional<formats::Discharge> discharge = formats::Discharge::read(*file, section);
      if (!discharge)
        return;
      motion = {discharge->series};
      is_total = discharge->is_total && !section.has_value("Width");
      if (section.has_value("Width"))
      {
        if (!discharge->is_total)
          section.refuse("Width", "the discharge is not stated to be a total",
                         "Remove this entry, or give the column a unit such as m3/s.");
        const double width = section.positive("Width");
        for (double &value : motion[0].values)
          value /= width;
      }

      direction = section.pair("Direction");
      if (norm(direction) == 0)
        section.refuse("Direction", "it has no length", "Give a vector such as `1, 0`.");
      // The resolved parameters of a run spell out the default.
      if (is_total && (direction.x != 1 || direction.y != 0))
        section.refuse("Direction", "a total discharge comes in at right angles to its boundary",
                       "Remove this entry, or set `Width` too.");
    }

    std::shared_ptr<const formats::RecordFile> file;
    std::optional<formats::Series> elevation;
    std::optional<SeparatedExpression> mean;
    /// Two velocities, one discharge, or nothing.
    std::vector<formats::Series> motion;
    Vec2 direction;
    double until = HUGE_VAL;
    /// Whether the discharge is in m^3/s. It then needs the cross section.
    bool is_total = false;
    std::optional<CrossSection> cross_section;
  };

  RSWE_REGISTER(Series, "series",
                "A record in time, the same at every place, and linear between its samples.");
}
