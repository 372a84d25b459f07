#include <rswe/base/ramp.h>
#include <rswe/base/smooth_in_time.h>
#include <rswe/flow/buoyant.h>
#include <rswe/flow/continuation.h>
#include <rswe/flow/tide/tide_model.h>

#include <algorithm>

namespace rswe::flow
{
  class Tide : public Buoyant, public SmoothInTime
  {
  public:
    static void declare_parameters(Section &section)
    {
      TideModel::declare_parameters(section);
      section.declare("Ramp", "0",
                      "The time over which the tide is brought in smoothly from the start, in seconds.");
      Buoyant::declare_parameters(section);
    }

    void parse_parameters(const Section &section) override
    {
      Buoyant::parse_parameters(section);
      ramp_time = section.non_negative("Ramp");
      ramp_start = start_of_ramp(section, context());
      model.emplace(section, context());
      const std::vector<Constituent> &constituents = model->constituents();
      for (std::size_t k = 0; k < constituents.size(); ++k)
        if (constituents[k].frequency() == 0)
          mean_index = k;
    }

    State value(const Place &place, const double time) const override
    {
      State state;
      sampler({place})->evaluate(time, 0, 1, &state);
      return state;
    }

    std::unique_ptr<Sampler<State>> sampler(const std::vector<Place> &places) const override
    {
      return std::make_unique<Synthesis>(*this, places);
    }

    Smoothness smoothness(const double time) const override
    {
      double highest = 0;
      for (const Constituent &constituent : model->constituents())
        highest = std::max(highest, constituent.frequency());
      return (highest > 0 ? Smoothness::of_waves(highest) : Smoothness()) * smoothness_of_ramp(time);
    }

    bool has_velocity() const override { return model->has_velocity(); }
    bool includes_tide() const override { return true; }
    bool includes_outgoing_waves() const override { return model->is_published(); }
    const Field<double> *mean_level() const override { return mean_index ? &mean : nullptr; }

  private:
    /// Sums the constituents at a list of places.
    class Synthesis : public Sampler<State>
    {
    public:
      Synthesis(const Tide &tide, const std::vector<Place> &places)
        : tide(tide), constants(tide.model->at(places))
      {
        for (const Place &place : places)
          levels_before_ramp.push_back(tide.level_before_ramp(place));
      }

      void evaluate(const double time, const std::size_t first, const std::size_t count,
                    State *values) const override
      {
        const double strength = tide.strength(time);
        std::vector<std::complex<double>> phasors;
        for (const Constituent &constituent : tide.model->constituents())
          phasors.push_back(strength * constituent.phasor(time, tide.context().start_date));

        for (std::size_t p = first; p < first + count; ++p)
        {
          std::array<double, formats::tide_part::count> sums = {};
          for (std::size_t k = 0; k < phasors.size(); ++k)
            for (std::size_t c = 0; c < sums.size(); ++c)
              sums[c] +=
                constants[p][k][c].real() * phasors[k].real() - constants[p][k][c].imag() * phasors[k].imag();
          values[p - first] = {sums[0] + (1 - strength) * levels_before_ramp[p], {sums[1], sums[2]}};
        }
      }

    private:
      const Tide &tide;
      std::vector<std::vector<formats::TideConstants>> constants;
      std::vector<double> levels_before_ramp;
    };

    /// The constituent Z0.
    class MeanLevel : public Field<double>, public SmoothInTime
    {
    public:
      explicit MeanLevel(const Tide &tide) : tide(tide) {}

      double value(const Place &place, const double time) const override
      {
        return at(time)(ends_of_ramp(place));
      }

      std::unique_ptr<Sampler<double>> sampler(const std::vector<Place> &places) const override
      {
        return make_sampler<double>(
          places, [this](const Place &place) { return ends_of_ramp(place); },
          [this](const double time) { return at(time); });
      }

      Smoothness smoothness(const double time) const override { return tide.smoothness_of_ramp(time); }

    private:
      Vec2 ends_of_ramp(const Place &place) const
      {
        return {tide.level_before_ramp(place),
                tide.model->at({place}).front()[*tide.mean_index][formats::tide_part::elevation].real()};
      }

      std::function<double(const Vec2 &)> at(const double time) const
      {
        return [share = tide.strength(time)](const Vec2 &ends)
        { return (1 - share) * ends.x + share * ends.y; };
      }

      const Tide &tide;
    };

    /// A mean level is ramped from where the sea starts, so that a sea which starts at
    /// that level stays there.
    double level_before_ramp(const Place &place) const
    {
      if (ramp_time == 0 || !mean_index || &context().initial_state() == this)
        return 0;
      return context().initial_state().value(place, context().start_time).elevation;
    }

    double strength(const double time) const { return ramp(time - ramp_start, ramp_time); }
    Smoothness smoothness_of_ramp(const double time) const
    {
      return Smoothness::of_ramp(time, ramp_start, ramp_time);
    }

    std::optional<TideModel> model;
    /// Where Z0 is among the constituents, if there is one.
    std::optional<std::size_t> mean_index;
    double ramp_start = 0;
    double ramp_time = 0;
    MeanLevel mean{*this};
  };

  RSWE_REGISTER(Tide, "tide",
                "A sum of A cos(omega t - lag). With a `Start date` the astronomical arguments and nodal "
                "factors apply, and lags are Greenwich's. "
                "Z0 is a mean level. Without velocities the rest is the incoming wave at a `riemann` "
                "boundary, and the level itself at "
                "an `elevation` one.");
}
