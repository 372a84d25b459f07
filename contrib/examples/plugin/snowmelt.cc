#include <rswe/forcing/interface.h>

namespace my_plugins
{
  using namespace rswe;

  /// Melting snow adds water everywhere, at a rate that is proportional to the temperature above freezing.
  class Snowmelt : public forcing::Interface
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("Melt factor", "4", "The millimetres of water that melt in a day for each degree.");
      section.declare("Temperature", "0", "That of the air in degrees Celsius: a formula in x, y and t.");
    }

    void parse_parameters(const Section &section) override
    {
      constexpr double millimetre_a_day = 1e-3 / 86400;
      melt_factor = section.non_negative("Melt factor") * millimetre_a_day;
      temperature = section.expression("Temperature");
    }

    Parts parts() const override
    {
      Parts has;
      has.source = true;
      return has;
    }

    Source value(const Place &place, const double time) const override
    {
      Source source;
      source.mass = melt_factor * std::fmax(temperature(place.coordinates, time), 0);
      return source;
    }

    bool is_steady() const override { return !temperature.depends_on("t"); }

  private:
    double melt_factor = 0;
    Expression temperature;
  };

  RSWE_REGISTER(Snowmelt, "snowmelt", "Water from melting snow, by the degree-day method.");
}
