#include <rswe/base/text.h>
#include <rswe/forcing/atmosphere.h>
#include <rswe/formats/series.h>

#include <algorithm>

namespace rswe::forcing
{
  /// The pressure and gradient wind of Holland, Mon. Wea. Rev. 108, 1212 (1980).
  class Storm : public Atmosphere
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare(
        "Track", "",
        "A table with the columns `time, longitude, latitude, pressure, radius`: the centre, its pressure, "
        "and the radius of the strongest wind. "
        "Headings may give units, as in `pressure (hPa)`. A plane has `x, y`, and a column `B` is optional.");
      section.declare("B", "1.5", "Holland's shape parameter, from 1 to 2.5, unless the track has it.");
      section.declare("Surface factor", "0.8", "The wind at 10 m over the gradient wind.");
      section.declare("Inflow angle", "20", "The degrees by which the wind turns towards the centre.");
      section.declare("Motion factor", "0.5",
                      "The share of the storm's own velocity that is added where the wind is strongest.");
      declare_air(section, {true, true});
      formats::SeriesFile::declare_parameters(section);
    }

    void parse_parameters(const Section &section) override
    {
      parse_air(section);
      surface_factor = section.non_negative("Surface factor");
      inflow = {std::cos(section.number("Inflow angle") * degree),
                std::sin(section.number("Inflow angle") * degree)};
      motion_factor = section.non_negative("Motion factor");

      const formats::SeriesFile file(section, "Track", context());
      const Origin origin = section.origin("Track");
      const bool is_sphere = context().surface.is_sphere();
      const formats::Quantity coordinate = is_sphere ? formats::Quantity::angle : formats::Quantity::length;
      x = file.read(is_sphere ? "longitude|lon|x" : "x", origin, coordinate);
      y = file.read(is_sphere ? "latitude|lat|y" : "y", origin, coordinate);
      pressure = file.read("pressure|central pressure|mslp", origin, formats::Quantity::pressure);
      radius = file.read("radius|rmw|radius of maximum wind", origin, formats::Quantity::length);
      shape =
        file.has_column("B") ? file.read("B", origin, {}) : formats::Series{{0}, {section.positive("B")}};
      for (std::size_t n = 1; n < x.values.size() && is_sphere; ++n)
        x.values[n] = longitude_near(x.values[n], x.values[n - 1]);

      if (x.times.front() > context().start_time || x.times.back() < context().end_time)
        section.refuse("Track",
                       concat("it covers the times from ", x.times.front(), " to ", x.times.back(), " only"),
                       "Extend it, or shorten the run.");
      const auto least = [](const formats::Series &series)
      { return *std::min_element(series.values.begin(), series.values.end()); };
      if (least(pressure) < 0.7 * reference_pressure || least(radius) < 1000 || least(shape) <= 0)
        section.refuse("Track",
                       concat("no storm has the pressure ", least(pressure), " Pa, the radius ",
                              least(radius), " m and B = ", least(shape)),
                       "Give units in the headings, as in `pressure (hPa)` and `radius (km)`.");
    }

    Parts parts() const override { return {true, true}; }

    Source value(const Place &place, const double time) const override
    {
      return source_at(site_of(place), eye_at(time));
    }

    std::unique_ptr<Sampler<Source>> sampler(const std::vector<Place> &places) const override
    {
      return make_sampler<Source>(
        places, [this](const Place &place) { return site_of(place); },
        [this](const double time)
        { return [this, eye = eye_at(time)](const Site &site) { return source_at(site, eye); }; });
    }

  private:
    struct Site
    {
      Vec3 position;
      Frame frame;
    };

    struct Eye
    {
      Vec3 position;
      Vec2 velocity;
      double deficit, radius, shape, coriolis, strength;
    };

    Site site_of(const Place &place) const
    {
      return {context().surface.position(place.coordinates), context().surface.frame(place.coordinates)};
    }

    Eye eye_at(const double time) const
    {
      const auto center = [&](const double t) { return Vec2{x(t), y(t)}; };
      constexpr double half_hour = 1800;
      const double before = std::max(time - half_hour, x.times.front()),
                   after = std::min(time + half_hour, x.times.back());
      const Vec2 velocity =
        after > before ? 1 / (after - before) * context().surface.displacement(center(before), center(after))
                       : Vec2();
      return {context().surface.position(center(time)),
              velocity,
              std::max(0., reference_pressure - pressure(time)),
              radius(time),
              shape(time),
              context().coriolis(center(time)),
              strength(time)};
    }

    Source source_at(const Site &site, const Eye &eye) const
    {
      // The chord stands for the distance: within a storm they differ by under a part in a thousand.
      const Vec2 inwards = site.frame.components(eye.position - site.position);
      const double r = std::max(norm(eye.position - site.position), 1e-3 * eye.radius);
      const double power = std::pow(eye.radius / r, eye.shape), profile = std::exp(-power);
      const double scale = eye.shape * eye.deficit / air_density, turning = r * std::abs(eye.coriolis) / 2;
      const double speed = std::sqrt(scale * power * profile + turning * turning) - turning;

      const Vec2 around = (eye.coriolis < 0 || (eye.coriolis == 0 && eye.position.z < 0) ? -1 : 1) *
                          Vec2{inwards.y, -inwards.x};
      const double share_of_peak = scale > 0 ? speed / std::sqrt(scale / M_E) : 0;
      Source source = from_wind(surface_factor * speed / r * (inflow.x * around + inflow.y * inwards) +
                                  motion_factor * share_of_peak * eye.velocity,
                                eye.strength);
      source.potential = potential_of(reference_pressure - eye.deficit * (1 - profile), eye.strength);
      return source;
    }

    formats::Series x, y, pressure, radius, shape;
    double surface_factor = 0;
    /// The cosine and sine of the inflow angle.
    Vec2 inflow;
    double motion_factor = 0;
  };

  RSWE_REGISTER(Storm, "storm", "The wind and pressure of a Holland cyclone that moves along a track.");
}
