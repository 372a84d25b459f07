#pragma once

#include <rswe/forcing/interface.h>

namespace rswe::forcing
{
  /// What wind and air pressure share: how they turn into a source, and its ramp.
  class Atmosphere : public Interface
  {
  protected:
    /// Declares the entries of the @p parts that the plugin has: `source` for wind and `potential` for
    /// pressure.
    static void declare_air(Section &section, const Parts &parts);
    void parse_air(const Section &section);

    /// The wind is that at 10 m.
    Source from_wind(const Vec2 &wind, double strength) const;
    Source from_stress(const Vec2 &stress, const double strength) const
    {
      return {0, {}, strength / water_density * stress};
    }
    double potential_of(double pressure, double strength) const;

    /// The ramp, from 0 to 1.
    double strength(double time) const;

    double ramp_time = 0;
    double air_density = 0;
    double reference_pressure = 0;

  private:
    double water_density = 0;
    std::optional<double> drag_coefficient;
    Origin reference_origin;
  };
}
