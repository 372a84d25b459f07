#pragma once

#include <rswe/base/smooth_in_time.h>
#include <rswe/forcing/interface.h>

#include <algorithm>

namespace rswe::forcing
{
  /// What wind and air pressure share: how they turn into a source, and its ramp.
  class Atmosphere : public Interface, public SmoothInTime
  {
  public:
    bool adds_water() const override { return false; }

  protected:
    /// Declares the entries of the @p parts that the plugin has:
    /// `source` for wind and `potential` for pressure.
    static void declare_air(Section &section, const Parts &parts);
    void parse_air(const Section &section);

    /// The wind is that at 10 m.
    Source from_wind(const Vec2 &wind, const double strength) const
    {
      // Garratt, Mon. Wea. Rev. 105, 915 (1977). The drag stops growing in a hurricane.
      const double speed = norm(wind),
                   coefficient = drag_coefficient.value_or(std::min(0.75e-3 + 0.067e-3 * speed, 2.5e-3));
      return from_stress(air_density * coefficient * speed * wind, strength);
    }
    Source from_stress(const Vec2 &stress, const double strength) const
    {
      return {0, {}, strength / water_density * stress};
    }
    double potential_of(const double pressure, const double strength) const
    {
      if (constexpr double beyond_any_weather = 30000;
          std::abs(pressure - reference_pressure) > beyond_any_weather)
        refuse_pressure(pressure);
      return strength * (pressure - reference_pressure) / water_density;
    }

    /// The ramp, from 0 to 1.
    double strength(double time) const;
    Smoothness smoothness_of_ramp(const double time) const
    {
      return Smoothness::of_ramp(time, ramp_start, ramp_time);
    }

    double ramp_start = 0;
    double ramp_time = 0;
    double air_density = 0;
    double reference_pressure = 0;

  private:
    [[noreturn]] void refuse_pressure(double pressure) const;

    double water_density = 0;
    std::optional<double> drag_coefficient;
    Origin reference_origin;
  };
}
