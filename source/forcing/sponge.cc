#include <rswe/base/smooth_in_time.h>
#include <rswe/flow/interface.h>
#include <rswe/forcing/equilibrium_level.h>
#include <rswe/forcing/interface.h>
#include <rswe/forcing/relaxation.h>

#include <algorithm>

namespace rswe::forcing
{
  class Sponge : public Interface, public Relaxation, public SmoothInTime
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("Boundaries", "", "The names or ids of the boundaries along which it lies.");
      section.declare("Width", "", "In metres. Two wavelengths absorb well.");
      section.declare("Strength", "8",
                      "The rate at the boundary, in units of the wave speed over the width. It falls "
                      "quadratically to zero inside.");
      section.subsection("Target");
    }

    void parse_parameters(const Section &section) override
    {
      own_section = section.origin();
      width = section.positive("Width");
      strength = section.positive("Strength");
      const std::string names = section.choice("Boundaries");
      group_segments(context().boundary_segments(names, section.origin("Boundaries")));

      if (const Section own = section.subsection("Target"); own.is_present())
        target = Registry<flow::Interface>::create(own, context(), "function");
      else if (!(target = context().boundary_data(names)) || !target->has_velocity())
        section.refuse(
          "Boundaries", "the sponge has no `Target`, and these boundaries do not share data with a velocity",
          "Add a `subsection Target` with the flow to relax towards, such as `set Type = rest`.");
      adds_inverse_barometer = context().adds_inverse_barometer(names);
    }

    void require_times(const double start, const double end) const override
    {
      target->require_times(start, end);
    }

    Parts parts() const override { return {true, false, true}; }
    bool is_steady() const override
    {
      return target->is_steady() && (target_buoyancy() == nullptr || target_buoyancy()->is_steady()) &&
             (!adds_inverse_barometer || EquilibriumLevel(context(), *target).is_steady());
    }
    Smoothness smoothness(const double time) const override
    {
      if (target_buoyancy() != nullptr && !target_buoyancy()->is_steady())
        return Smoothness::unknown();
      return smoothness_of(*target, time) +
             (adds_inverse_barometer ? EquilibriumLevel(context(), *target).smoothness(time) : Smoothness());
    }
    const Field<double> *target_buoyancy() const override
    {
      return context().model == Model::thermal ? target->buoyancy() : nullptr;
    }
    const Origin &origin() const override { return own_section; }
    bool acts_at(const Place &place) const override { return rate(place) > 0; }
    Damping damping(const Place &place) const override { return {0, 0, 0, rate(place)}; }

    Source value(const Place &place, const double time) const override
    {
      Source source;
      sampler({place})->evaluate(time, 0, 1, &source);
      return source;
    }

    std::unique_ptr<Sampler<Source>> sampler(const std::vector<Place> &places) const override
    {
      auto made = std::make_unique<Pull>();
      made->target = target->sampler(places);
      if (const EquilibriumLevel level(context(), *target); adds_inverse_barometer && !level.is_zero())
        made->equilibrium = level.sampler(places);
      if (made->equilibrium && target_buoyancy() != nullptr)
        made->buoyancy = target_buoyancy()->sampler(places);
      made->gravity = context().gravity;
      for (const Place &place : places)
        made->rates.push_back(rate(place));
      return made;
    }

  private:
    using Segment = std::array<Vec3, 2>;

    /// Segments inside a ball, so that most of them need not be looked at.
    struct Group
    {
      Vec3 center;
      double radius = 0;
      std::vector<Segment> segments = {};
    };

    struct Pull : Sampler<Source>
    {
      void evaluate(const double time, const std::size_t first, const std::size_t count,
                    Source *values) const override
      {
        states.resize(count);
        target->evaluate(time, first, count, states.data());
        levels.resize(count);
        if (equilibrium)
          equilibrium->evaluate(time, first, count, levels.data());
        if (buoyancy)
        {
          // Lighter water gives way further to the same potential.
          buoyancies.resize(count);
          buoyancy->evaluate(time, first, count, buoyancies.data());
          for (std::size_t n = 0; n < count; ++n)
            levels[n] *= gravity / buoyancies[n];
        }

        // The pull -rate (state - target) is this source and the damping.
        for (std::size_t n = 0; n < count; ++n)
          values[n] = {rates[first + n] * (states[n].elevation + levels[n]),
                       rates[first + n] * states[n].velocity};
      }

      std::unique_ptr<Sampler<State>> target;
      /// Null if nothing is added to the level of the target.
      std::unique_ptr<Sampler<double>> equilibrium;
      /// That of the target. It is null unless the equilibrium needs it.
      std::unique_ptr<Sampler<double>> buoyancy;
      double gravity = 0;
      std::vector<double> rates;
      mutable std::vector<State> states;
      mutable std::vector<double> levels;
      mutable std::vector<double> buoyancies;
    };

    void group_segments(const std::vector<Segment> &segments)
    {
      const auto per_group = static_cast<std::size_t>(std::sqrt(segments.size())) + 1;
      for (const Segment &segment : segments)
      {
        if (groups.empty() || groups.back().segments.size() == per_group)
          groups.push_back({segment[0]});
        Group &group = groups.back();
        group.segments.push_back(segment);
        group.radius =
          std::max({group.radius, norm(segment[0] - group.center), norm(segment[1] - group.center)});
      }
    }

    double rate(const Place &place) const
    {
      const Vec3 at = context().surface.position(place.coordinates);
      double distance = width;
      for (const Group &group : groups)
        if (norm(at - group.center) - group.radius < distance)
          for (const auto &[from, to] : group.segments)
          {
            const double along = std::clamp(dot(at - from, to - from) / dot(to - from, to - from), 0., 1.);
            distance = std::min(distance, norm(at - from - along * (to - from)));
          }
      return strength * std::sqrt(context().gravity * std::max(place.depth, 0.)) / width *
             std::pow(1 - distance / width, 2);
    }

    Origin own_section;
    double width = 0;
    double strength = 0;
    bool adds_inverse_barometer = false;
    std::vector<Group> groups;
    std::shared_ptr<const flow::Interface> target;
  };

  RSWE_REGISTER(
    Sponge, "sponge",
    "A layer along boundaries that relaxes elevation, velocity and any buoyancy at one rate towards a flow: "
    "its subsection `Target`, or else the boundaries' data. It adds the inverse barometer if they do.");
}
