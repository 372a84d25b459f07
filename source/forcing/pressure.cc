#include <rswe/forcing/atmosphere.h>

namespace rswe::forcing
{
  class Pressure : public Atmosphere
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("Pressure", "", "At sea level in Pa, as a formula in x, y and t.");
      section.declare("File", "", "Or CF NetCDF with it, such as ERA5's.");
      section.declare("Variables", "", "Its variable, unless that is `msl` or has the standard name.");
      declare_air(section, {false, true});
    }

    void parse_parameters(const Section &section) override
    {
      if (section.has_value("Pressure") == section.has_value("File"))
        section.refuse("Type", "exactly one of `Pressure` and `File` is needed",
                       "Set one, and leave the other empty.");
      parse_air(section);
      if (section.has_value("File"))
        rasters = open_file(
          section, {{"msl", "air_pressure_at_mean_sea_level", "air_pressure_at_sea_level", "slp", "prmsl"}},
          formats::Quantity::pressure);
      else
        formula = section.expression("Pressure");
    }

    Parts parts() const override { return {false, true}; }
    bool is_steady() const override { return rasters.empty() && ramp_time == 0 && !formula.depends_on("t"); }

    Source value(const Place &place, const double time) const override
    {
      Source source;
      sampler({place})->evaluate(time, 0, 1, &source);
      return source;
    }

    std::unique_ptr<Sampler<Source>> sampler(const std::vector<Place> &places) const override
    {
      if (!rasters.empty())
        return file_sampler(rasters, places,
                            [](const Atmosphere &air, const Vec2 &found, const double strength)
                            { return static_cast<const Pressure &>(air).from_pressure(found.x, strength); });

      // A formula that is only ramped is evaluated once.
      const bool varies = formula.depends_on("t");
      return make_sampler<Source>(
        places,
        [&](const Place &place) { return varies ? place.coordinates : Vec2{formula(place.coordinates)}; },
        [this, varies](const double time)
        {
          return [this, varies, time, now = strength(time)](const Vec2 &kept)
          { return from_pressure(varies ? formula(kept, time) : kept.x, now); };
        });
    }

  private:
    Source from_pressure(const double pressure, const double strength) const
    {
      return {0, {}, {}, potential_of(pressure, strength)};
    }

    Expression formula;
    Rasters rasters;
  };

  RSWE_REGISTER(Pressure, "pressure",
                "The gradient of the air pressure. Open boundaries add its inverse barometer to their data.");
}
