#include <rswe/forcing/given_weather.h>
#include <rswe/forcing/time_scale.h>

namespace rswe::forcing
{
  class Pressure : public GivenWeather
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("Pressure", "", "At sea level in Pa, as a formula in x, y and t.");
      section.declare("File", "", "Or NetCDF or GRIB files with it, as a list or a pattern.");
      section.declare("Variables", "",
                      "Its variable, unless that has a usual name such as `msl`, or the standard one.");
      declare_time_scale(section);
      declare_air(section, {false, true});
    }

    void parse_parameters(const Section &section) override
    {
      if (section.has_value("Pressure") == section.has_value("File"))
        section.refuse("Type", "exactly one of `Pressure` and `File` is needed",
                       "Set one, and leave the other empty.");
      parse_air(section);
      if (section.has_value("File"))
        open_files(section, formats::FieldRequest::Kind::pressure);
      else
        formulas[0] = section.expression("Pressure");
      parse_time_scale(section);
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
