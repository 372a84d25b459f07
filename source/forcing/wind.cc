#include <rswe/forcing/given_weather.h>
#include <rswe/forcing/time_scale.h>
#include <rswe/formats/fields/field_files.h>

namespace rswe::forcing
{
  class Wind : public GivenWeather
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("Velocity", "", "The wind at 10 m in m/s, as two formulas in x, y and t.");
      section.declare("Stress", "", "Or the stress on the surface in Pa, as two formulas.");
      section.declare("File", "", "Or NetCDF or GRIB files with the wind at 10 m, as a list or a pattern.");
      section.declare(
        "Variables", "",
        "Its two variables, unless they have usual names such as `u10, v10`, or the standard ones.");
      formats::FieldFiles::declare_vector_axes(section);
      declare_time_scale(section);
      declare_air(section, {true});
    }

    void parse_parameters(const Section &section) override
    {
      is_stress = section.has_value("Stress");
      if (int(is_stress) + int(section.has_value("Velocity")) + int(section.has_value("File")) != 1)
        section.refuse("Type", "exactly one of `Velocity`, `Stress` and `File` is needed",
                       "Set one, and leave the others empty.");
      parse_air(section);
      if (section.has_value("File"))
        open_files(section, formats::FieldRequest::Kind::wind);
      else
      {
        const auto [x, y] = section.vector_expression(is_stress ? "Stress" : "Velocity");
        formulas = {x, y};
      }
      parse_time_scale(section);
    }

    Parts parts() const override { return {true}; }

  private:
    Source to_source(const Vec2 &given, const double strength) const override
    {
      return is_stress ? from_stress(given, strength) : from_wind(given, strength);
    }

    bool is_linear() const override { return is_stress; }

    bool is_stress = false;
  };

  RSWE_REGISTER(Wind, "wind", "The stress of the wind on the surface, over the density and the depth.");
}
