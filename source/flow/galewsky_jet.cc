#include <rswe/flow/buoyant.h>

#include <boost/math/quadrature/gauss.hpp>

#include <algorithm>

namespace rswe::flow
{
  /// Galewsky, Scott and Polvani, Tellus A 56, 429 (2004). Its surface is an integral,
  /// which no formula can give.
  class GalewskyJet : public Buoyant
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare(
        "Perturbation", "120",
        "The height of the bump that sets off the instability, in metres. Without it the jet is steady.");
      Buoyant::declare_parameters(section);
    }

    void parse_parameters(const Section &section) override
    {
      Buoyant::parse_parameters(section);
      if (!context().surface.is_sphere())
        section.refuse("Type", "the jet needs a sphere", "Use Mesh/Type = cubed sphere.");
      perturbation = section.number("Perturbation");
      // The mean of the surface over the sphere, by parts.
      mean_level = integrate(
        [&](const double latitude) { return slope(latitude) * (1 - std::sin(latitude)) / 2; }, north);
    }

    State value(const Place &place, double /*time*/) const override
    {
      const double longitude = longitude_near(place.coordinates.x, 0) * degree,
                   latitude = place.coordinates.y * degree;
      const double level =
        integrate([&](const double at) { return slope(at); }, std::clamp(latitude, south, north));
      const double bump =
        std::cos(latitude) * std::exp(-std::pow(3 * longitude, 2) - std::pow(15 * (pi / 4 - latitude), 2));
      return {level - mean_level + perturbation * bump, {speed(latitude), 0}};
    }

    bool is_steady() const override { return true; }

  private:
    static constexpr double south = pi / 7, north = pi / 2 - south, top_speed = 80;

    template <typename Integrand>
    static double integrate(const Integrand &integrand, const double end)
    {
      return end > south ? boost::math::quadrature::gauss<double, 30>::integrate(integrand, south, end) : 0;
    }

    static double speed(const double latitude)
    {
      const bool is_inside = latitude > south && latitude < north;
      return is_inside ? top_speed * std::exp(1 / ((latitude - south) * (latitude - north)) +
                                              4 / std::pow(north - south, 2))
                       : 0;
    }

    /// Of the balanced surface, by latitude.
    double slope(const double latitude) const
    {
      const double u = speed(latitude);
      return -u *
             (context().surface.radius() * context().coriolis({0, latitude / degree}) +
              u * std::tan(latitude)) /
             context().gravity;
    }

    double perturbation = 0;
    double mean_level = 0;
  };

  RSWE_REGISTER(GalewskyJet, "galewsky jet",
                "The balanced mid-latitude jet of Galewsky, Scott and Polvani (2004), with its bump.");
}
