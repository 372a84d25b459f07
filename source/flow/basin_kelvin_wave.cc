#include <rswe/flow/interface.h>

#include <boost/math/tools/roots.hpp>

#include <complex>

namespace rswe::flow
{
  /// Lamb, Hydrodynamics, section 209.
  class BasinKelvinWave : public Interface
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("Radius", "1", "Of the basin, in metres.");
      section.declare("Amplitude", "1", "At the shore, in metres.");
    }

    void parse_parameters(const Section &section) override
    {
      const double radius = section.positive("Radius");
      f = context().coriolis({});
      c = std::sqrt(context().gravity * context().depth({}));
      if (const double size = std::abs(f) * radius / c;
          context().surface.is_sphere() || !(size > 1.5 && size < 100))
        section.refuse("Radius", "the basin does not hold this wave",
                       "It needs a plane, and a radius from 1.5 to 100 times c / |f|.");

      // No water crosses the shore.
      const auto leak = [&](const double share)
      {
        const double z = decay_rate(share * f) * radius;
        return share * (z * std::cyl_bessel_i(0, z) / std::cyl_bessel_i(1, z) - 1) - 1;
      };
      omega =
        f * boost::math::tools::bisect(leak, 0., 0.999, boost::math::tools::eps_tolerance<double>()).first;
      scale = section.number("Amplitude") / std::cyl_bessel_i(1, decay_rate(omega) * radius);
    }

    State value(const Place &place, const double time) const override
    {
      using namespace std::complex_literals;
      const double k = decay_rate(omega), z = k * norm(place.coordinates),
                   angle = std::atan2(place.coordinates.y, place.coordinates.x);
      const auto mode = [&](const int m)
      { return scale * std::cyl_bessel_i(m, z) * std::polar(1., m * angle - omega * time); };
      const std::complex<double> d_x = k / 2 * (mode(0) + mode(2)), d_y = 1i * k / 2. * (mode(0) - mode(2));
      const double factor = context().gravity / (f * f - omega * omega);
      return {mode(1).real(),
              factor * Vec2{(1i * omega * d_x - f * d_y).real(), (1i * omega * d_y + f * d_x).real()}};
    }

  private:
    double decay_rate(const double frequency) const { return std::sqrt(f * f - frequency * frequency) / c; }

    double f = 0;
    double c = 0;
    double omega = 0;
    double scale = 0;
  };

  RSWE_REGISTER(BasinKelvinWave, "basin kelvin wave",
                "The gravest Kelvin wave of the linear model in a circular basin about the origin, with "
                "constant f and depth.");
}
