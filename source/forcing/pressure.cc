#include <rswe/forcing/given_weather.h>

namespace rswe::forcing
{
  class Pressure : public GivenWeather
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
        open_file(section,
                  {{"msl", "air_pressure_at_mean_sea_level", "air_pressure_at_sea_level", "slp", "prmsl"}},
                  formats::Quantity::pressure);
      else
        formulas[0] = section.expression("Pressure");
    }

    Parts parts() const override { return {false, true}; }

  private:
    Source to_source(const Vec2 &given, const double strength) const override
    {
      return {0, {}, {}, potential_of(given.x, strength)};
    }
  };

  RSWE_REGISTER(Pressure, "pressure",
                "The gradient of the air pressure. Open boundaries add its inverse barometer to their data.");
}
