#include <rswe/forcing/given_weather.h>

namespace rswe::forcing
{
  class Wind : public GivenWeather
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("Velocity", "", "The wind at 10 m in m/s, as two formulas in x, y and t.");
      section.declare("Stress", "", "Or the stress on the surface in Pa, as two formulas.");
      section.declare("File", "", "Or CF NetCDF with the wind at 10 m, such as ERA5's.");
      section.declare("Variables", "",
                      "Its two variables, unless they are `u10, v10` or have the standard names.");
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
        open_file(section,
                  {{"u10", "eastward_wind", "x_wind", "U10M", "uwnd"},
                   {"v10", "northward_wind", "y_wind", "V10M", "vwnd"}},
                  formats::Quantity::speed);
      else
      {
        const auto [x, y] = section.vector_expression(is_stress ? "Stress" : "Velocity");
        formulas = {x, y};
      }
    }

    Parts parts() const override { return {true}; }

  private:
    Source to_source(const Vec2 &given, const double strength) const override
    {
      return is_stress ? from_stress(given, strength) : from_wind(given, strength);
    }

    bool is_stress = false;
  };

  RSWE_REGISTER(Wind, "wind", "The stress of the wind on the surface, over the density and the depth.");
}
