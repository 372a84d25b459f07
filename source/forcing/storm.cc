#include <rswe/base/log.h>
#include <rswe/base/ramp.h>
#include <rswe/base/text.h>
#include <rswe/forcing/atmosphere.h>
#include <rswe/formats/geolocation.h>
#include <rswe/formats/storms/storm_track.h>

#include <algorithm>
#include <iomanip>
#include <utility>

namespace rswe::forcing
{
  /// The pressure and gradient wind of Holland, Mon. Wea. Rev. 108, 1212 (1980).
  class Storm : public Atmosphere
  {
  public:
    static void declare_parameters(Section &section)
    {
      formats::StormTrack::declare_parameters(section);
      section.declare(
        "B", "1.5",
        "Holland's shape parameter, from 1 to 2.5, unless the track has it. For a best track the "
        "default is `from wind`, which gives the storm the track's maximum wind.");
      section.declare("Surface factor", "0.8", "The wind at 10 m over the gradient wind.");
      section.declare("Inflow angle", "20", "The degrees by which the wind turns towards the centre.");
      section.declare("Motion factor", "0.5",
                      "The share of the storm's own velocity that is added where the wind is strongest.");
      section.declare(
        "Fade time", "21600",
        "The seconds in which the storm grows before its track begins, and dies after it ends.");
      declare_air(section, {true, true});
    }

    void parse_parameters(const Section &section) override
    {
      parse_air(section);
      surface_factor = section.non_negative("Surface factor");
      inflow = {std::cos(section.number("Inflow angle") * degree),
                std::sin(section.number("Inflow angle") * degree)};
      motion_factor = section.non_negative("Motion factor");
      fade_time = section.positive("Fade time");

      track.emplace(section, context(), reference_pressure);
      if (track->values().is_geographic && !context().surface.is_sphere())
        geolocation.emplace(context(), section.origin("Track"));
      if (const Surface &surface = track->world().surface; surface.is_sphere())
        inverse_sphere_radius = 1 / norm(surface.position({}));
      choose_shape(section);
      list_kinks();
    }

    void require_times(const double start, const double end) const override
    {
      track->require_times(start, end);
    }

    Parts parts() const override { return {true, true}; }

    Smoothness smoothness(const double time) const override
    {
      Smoothness of_eye = Smoothness::of_series(time, kinks);
      const auto on_track = [&](const double when)
      { return eye_at(std::clamp(when, track->first_time(), track->last_time())); };
      const Eye from = on_track(of_eye.begin), to = on_track(of_eye.end);
      // The wind jumps where the storm is born, and where it crosses the equator.
      if ((from.deficit > 0) != (to.deficit > 0) || sense_of(from) != sense_of(to))
        return Smoothness::unknown();

      const double change = phase_between(from, to);
      of_eye.shape = change > 0 ? Smoothness::Shape::curved : Smoothness::Shape::constant;
      of_eye.rate = change / (of_eye.end - of_eye.begin);
      return of_eye * smoothness_of_ramp(time) *
             (time < track->first_time()
                ? Smoothness::of_ramp(time, track->first_time() - growth_time(), growth_time())
                : Smoothness::of_ramp(time, track->last_time(), fade_time));
    }

    Source value(const Place &place, const double time) const override
    {
      Source source;
      sampler({place})->evaluate(time, 0, 1, &source);
      return source;
    }

    std::unique_ptr<Sampler<Source>> sampler(const std::vector<Place> &places) const override
    {
      return std::make_unique<AtSites>(*this, places);
    }

  private:
    struct Site
    {
      Vec3 position;
      /// The direction to the east, which has no z.
      Vec2 east;
    };

    struct Eye
    {
      Vec3 position;
      Vec2 velocity;
      double deficit, radius, shape, coriolis, strength;
    };

    /// The storm at the distance r from its eye.
    struct Profile
    {
      double r;
      /// (R/r)^B, and exp of its negative.
      double power, decay;
      double speed;
    };

    class AtSites : public Sampler<Source>
    {
    public:
      AtSites(const Storm &storm, const std::vector<Place> &places) : storm(storm)
      {
        const Surface &surface = storm.track->world().surface;
        sites.reserve(places.size());
        for (const Place &place : places)
        {
          const Vec2 &on_mesh = place.coordinates;
          const Vec2 at = storm.geolocation ? storm.geolocation->to_geographic(on_mesh) : on_mesh;
          const Vec3 east = surface.frame(at).east;
          sites.push_back({surface.position(at), {east.x, east.y}});
          if (storm.geolocation)
            east_on_mesh.push_back(storm.geolocation->turn_to_mesh({1, 0}, on_mesh));
        }
      }

      void evaluate(const double time, const std::size_t first, const std::size_t count,
                    Source *values) const override
      {
        const Eye eye = storm.eye_at(time);
        if (eye.strength == 0)
          return std::fill(values, values + count, Source());
        for (std::size_t done = 0; done < count; done += batch)
          storm.sources_at(eye, &sites[first + done], std::min(batch, count - done), values + done);
        for (std::size_t n = 0; n < count && !east_on_mesh.empty(); ++n)
        {
          const Vec2 east = east_on_mesh[first + n], stress = values[n].stress;
          values[n].stress = stress.x * east + stress.y * Vec2{-east.y, east.x};
        }
      }

    private:
      const Storm &storm;
      std::vector<Site> sites;
      /// The unit vector to the east at each site. It is empty if the mesh has the storm's own axes.
      std::vector<Vec2> east_on_mesh;
    };

    void choose_shape(const Section &section)
    {
      const formats::Track &given = track->values();
      const bool asks_for_wind = section.text("B") == "from wind";
      if (asks_for_wind && !given.wind)
        section.refuse("B", "only a best track has a maximum wind", "Give a number.");
      if (!given.wind || (section.is_given("B") && !asks_for_wind))
      {
        shape = given.shape.value_or(formats::Series{{0}, {section.positive("B")}});
        return;
      }

      section.resolve("B", "from wind");
      shape.times = given.wind->times;
      for (const double time : shape.times)
        shape.values.push_back(shape_for_wind((*given.wind)(time), time));
      const auto [least, greatest] = std::minmax_element(shape.values.begin(), shape.values.end());
      section.log().info(concat("Note: Holland's B follows from the track's maximum wind, and is ",
                                std::setprecision(3), *least, " to ", *greatest, '.'));
    }

    /**
     * The B with which the strongest wind, with the share of the storm's motion, is @p wind. At the radius R,
     * Holland's gradient wind V has V^2 + V R |f| = B deficit / (e rho). The result is kept within the range
     * that he found for real storms.
     */
    double shape_for_wind(const double wind, const double time) const
    {
      constexpr double least = 1, greatest = 2.5;
      const double deficit = reference_pressure - track->values().pressure(time);
      if (deficit <= 0 || surface_factor == 0)
        return least;
      const double speed = std::max(0., wind - motion_factor * norm(velocity_at(time))) / surface_factor;
      const double turning =
        track->values().radius(time) * std::abs(track->world().coriolis(track->center(time)));
      return std::clamp(M_E * air_density * speed * (speed + turning) / deficit, least, greatest);
    }

    void list_kinks()
    {
      const formats::Track &given = track->values();
      for (const formats::Series *series :
           {&given.x, &given.y, &given.pressure, &given.radius, &std::as_const(shape)})
        kinks.insert(kinks.end(), series->times.begin(), series->times.end());
      for (const formats::Series *coordinate : {&given.x, &given.y})
        for (const double time : coordinate->times)
          kinks.insert(kinks.end(), {time - half_hour, time + half_hour});
      std::sort(kinks.begin(), kinks.end());
      kinks.erase(std::unique(kinks.begin(), kinks.end()), kinks.end());
    }

    /**
     * How much the weather at a fixed place can change between two states of the storm, as the phase of a
     * wave. Holland's profile is a function of (R/r)^B, so it passes by in a time of about R / (B speed).
     */
    static double phase_between(const Eye &from, const Eye &to)
    {
      const auto relative = [](const double change, const double size)
      { return change == 0 ? 0 : std::abs(change) / size; };
      const double shift = (norm(to.position - from.position) + std::abs(to.radius - from.radius)) /
                           std::min(from.radius, to.radius);
      return 2 * (std::max(from.shape, to.shape) * shift + std::abs(to.shape - from.shape)) +
             relative(to.deficit - from.deficit, std::max(from.deficit, to.deficit)) +
             relative(norm(to.velocity - from.velocity), std::max(norm(from.velocity), norm(to.velocity)));
    }

    /// 1 if the wind turns anticlockwise, and otherwise -1.
    static double sense_of(const Eye &eye)
    {
      return eye.coriolis < 0 || (eye.coriolis == 0 && eye.position.z < 0) ? -1 : 1;
    }

    /// Of the centre, at a time within the track.
    Vec2 velocity_at(const double time) const
    {
      const std::vector<double> &times = track->values().x.times;
      const double before = std::max(time - half_hour, times.front()),
                   after = std::min(time + half_hour, times.back());
      return after > before
               ? 1 / (after - before) *
                   track->world().surface.displacement(track->center(before), track->center(after))
               : Vec2();
    }

    double growth_time() const { return std::clamp(track->first_time() - ramp_start, 0., fade_time); }

    /// From 0 to 1. Outside its track the storm stands at the nearer end, and fades so as not to jolt the
    /// sea.
    double presence(const double time) const
    {
      if (const double first = track->first_time(); time < first)
      {
        const double growth = growth_time();
        return growth > 0 ? ramp(time - (first - growth), growth) : 1;
      }
      return 1 - ramp(time - track->last_time(), fade_time);
    }

    Eye eye_at(const double time) const
    {
      const double on_track = std::min(std::max(time, track->first_time()), track->last_time());
      const Vec2 center = track->center(on_track);
      return {track->world().surface.position(center),
              velocity_at(on_track),
              std::max(0., reference_pressure - track->values().pressure(on_track)),
              track->values().radius(on_track),
              shape(on_track),
              track->world().coriolis(center),
              strength(time) * presence(time)};
    }

    /// Each step waits for the one before, so a loop of its own lets the processor work on
    /// several sites at once.
    void sources_at(const Eye &eye, const Site *sites, const std::size_t count, Source *sources) const
    {
      std::array<Profile, batch> profiles;
      const auto for_each = [&](const auto &step) { std::for_each_n(profiles.begin(), count, step); };
      // The chord stands for the distance: within a storm they differ by under a part in a thousand.
      for (std::size_t n = 0; n < count; ++n)
        profiles[n].r = std::max(norm(eye.position - sites[n].position), 1e-3 * eye.radius);
      for_each([&](Profile &at) { at.power = eye.shape * std::log(eye.radius / at.r); });
      for_each([&](Profile &at) { at.power = std::exp(at.power); });
      for_each([&](Profile &at) { at.decay = std::exp(-at.power); });
      const double scale = eye.shape * eye.deficit / air_density;
      for_each(
        [&](Profile &at)
        {
          const double turning = at.r * std::abs(eye.coriolis) / 2;
          at.speed = std::sqrt(scale * at.power * at.decay + turning * turning) - turning;
        });

      const double motion_per_speed = scale > 0 ? motion_factor / std::sqrt(scale / M_E) : 0;
      std::array<Vec2, batch> winds;
      for (std::size_t n = 0; n < count; ++n)
        winds[n] = wind_at(eye, sites[n], profiles[n], motion_per_speed);
      for (std::size_t n = 0; n < count; ++n)
      {
        sources[n] = from_wind(winds[n], eye.strength);
        sources[n].potential =
          potential_of(reference_pressure - eye.deficit * (1 - profiles[n].decay), eye.strength);
      }
    }

    Vec2 wind_at(const Eye &eye, const Site &site, const Profile &profile,
                 const double motion_per_speed) const
    {
      const Vec3 east = {site.east.x, site.east.y, 0},
                 up = inverse_sphere_radius > 0 ? inverse_sphere_radius * site.position : Vec3{0, 0, 1};
      const Vec3 north = {-up.z * east.y, up.z * east.x, up.x * east.y - up.y * east.x};
      const Vec2 inwards = Frame{east, north}.components(eye.position - site.position);
      const Vec2 around = sense_of(eye) * Vec2{inwards.y, -inwards.x};
      return profile.speed * (surface_factor / profile.r * (inflow.x * around + inflow.y * inwards) +
                              motion_per_speed * eye.velocity);
    }

    /// The velocity of the centre is its mean over this time before and after.
    static constexpr double half_hour = 1800;
    static constexpr std::size_t batch = 256;
    std::optional<formats::StormTrack> track;
    /// Set if the track is in degrees and the mesh is planar.
    std::optional<formats::Geolocation> geolocation;
    /// Holland's B.
    formats::Series shape;
    /// The times between which the eye moves and changes evenly.
    std::vector<double> kinks;
    /// Zero if the storm moves on a plane.
    double inverse_sphere_radius = 0;
    double fade_time = 0;
    double surface_factor = 0;
    /// The cosine and sine of the inflow angle.
    Vec2 inflow;
    double motion_factor = 0;
  };

  RSWE_REGISTER(Storm, "storm", "The wind and pressure of a Holland cyclone that moves along a track.");
}
