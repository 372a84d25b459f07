#include <rswe/base/text.h>
#include <rswe/forcing/given_weather.h>
#include <rswe/forcing/inflow.h>
#include <rswe/forcing/time_scale.h>
#include <rswe/formats/netcdf/netcdf_file.h>
#include <rswe/formats/records/record_format.h>

namespace rswe::forcing
{
  class Rain : public GivenWeather, public Inflow
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("Rate", "", "In mm/h: a formula in x, y and t. A negative rate takes water away.");
      section.declare(
        "File", "",
        "Or a rain gauge's record, or NetCDF files with a grid of rates, as a list or a pattern.");
      section.declare("Rain column", "",
                      "The record's column, if it has several. It holds rates, in mm/h unless it states a "
                      "unit. With a unit of length it holds what has fallen since the row before.");
      section.declare("Variables", "",
                      "The variable of the grids, unless it has a usual name such as `prate`.");
      declare_time_scale(section);
      formats::RecordFile::declare_parameters(section);
    }

    void parse_parameters(const Section &section) override
    {
      if (section.has_value("Rate") == section.has_value("File"))
        section.refuse("Type", "exactly one of `Rate` and `File` is needed",
                       "Set one, and leave the other empty.");
      if (section.has_value("Rate"))
        formulas[0] = section.expression("Rate");
      else if (names_grids(section))
      {
        open_files(section, formats::FieldRequest::Kind::rain);
        unit = 1;
      }
      else
        read_record(section);
      parse_time_scale(section);
    }

    Parts parts() const override { return {true}; }
    bool adds_water() const override { return true; }
    bool is_steady() const override { return !file && GivenWeather::is_steady(); }

    Smoothness smoothness(const double time) const override
    {
      if (!file)
        return GivenWeather::smoothness(time);
      const Smoothness rows = Smoothness::of_series(time, record.times);
      if (!holds_amounts)
        return rows;
      // The rate of an amount jumps at each row, and at those that are missing.
      Smoothness even = rows + Smoothness::of_series(time, record.missing_times);
      even.shape = Smoothness::Shape::constant;
      return even;
    }

    std::unique_ptr<Sampler<Source>> sampler(const std::vector<Place> &places) const override
    {
      if (!file)
        return GivenWeather::sampler(places);
      return make_sampler<Source>(
        places, [](const Place & /*place*/) { return '\0'; },
        [this](const double time)
        { return [rate = unit * recorded(time)](char /*nothing*/) { return Source{rate}; }; });
    }

    void require_times(const double start, const double end) const override
    {
      GivenWeather::require_times(start, end);
      if (!file)
        return;
      const std::string remedy = "End the run sooner, or add rows without rain.";
      if (!holds_amounts)
        return file->require_times(record, start, end, remedy);

      // Amounts are neither held nor bridged, so the usual warnings on holes would be wrong.
      const double first = record.times.front();
      file->require_times({{first, record.times.back()}, {0, 0}}, std::max(start, first), end, remedy);
      if (first > start)
        file->warn("the record begins at " + file->describe(first) + ", and no rain falls until then.");
      if (const auto missing =
            std::upper_bound(record.missing_times.begin(), record.missing_times.end(), start);
          missing != record.missing_times.end() && *missing <= end)
        file->warn("the record lacks the amount at " + file->describe(*missing) +
                   ". Such rows count as no rain.");
    }

  private:
    static bool names_grids(const Section &section)
    {
      if (section.text("File").find_first_of("*?,") != std::string::npos)
        return true;
      const std::string path = section.file("File");
      return formats::is_netcdf(path) && formats::find_format<formats::RecordFormat>(path) == nullptr;
    }

    void read_record(const Section &section)
    {
      using formats::Quantity;
      file = formats::RecordFile::open(section, context());
      const std::size_t column = file->choose(section, "Rain column", Quantity::speed,
                                              "rain rainfall precipitation precip prcp prate");
      const std::string stated = file->unit(column, Quantity::speed);
      holds_amounts = formats::is_unit_of(stated, Quantity::length);
      if (!holds_amounts && !formats::to_si(stated, Quantity::speed))
        throw InputError(
          file->origin(),
          "the unit `" + excerpt(stated) + "` of " + file->label(column) + " is not read as rain",
          "Give rates in mm/h or mm/s, and amounts in mm. A kilogram on a square metre is 1 mm.");
      record = file->read(column, holds_amounts ? Quantity::length : Quantity::speed);
      if (holds_amounts || formats::is_unit_of(stated, Quantity::speed))
        unit = 1;
      else
        file->note("states no unit for " + file->label(column) + ", which is taken as mm/h.");
      if (const auto least = std::min_element(record.values.begin(), record.values.end()); *least < 0)
        file->warn("the rain is negative at " + file->describe(record.times[least - record.values.begin()]) +
                   ", which takes water away. If that marks a missing value, leave it empty.");
    }

    double recorded(const double time) const
    {
      if (!holds_amounts)
        return record(time);
      // An amount falls evenly from the row before, also if that row's own amount is missing.
      const std::vector<double> &times = record.times, &missing = record.missing_times;
      const auto end = std::upper_bound(times.begin(), times.end(), time);
      if (end == times.begin() || end == times.end())
        return 0;
      const auto later = std::lower_bound(missing.begin(), missing.end(), *end);
      const double start = later == missing.begin() ? end[-1] : std::max(end[-1], later[-1]);
      return time < start ? 0 : record.values[end - times.begin()] / (*end - start);
    }

    Source to_source(const Vec2 &given, double /*strength*/) const override { return {unit * given.x}; }

    /// What turns a given rate into m/s. It starts as that of mm/h.
    double unit = 1e-3 / 3600;
    /// It is null unless the rain is a record.
    std::unique_ptr<const formats::RecordFile> file;
    formats::Series record;
    bool holds_amounts = false;
  };

  RSWE_REGISTER(Rain, "rain", "Rain on the water and, with flooding, on dry ground.");
}
