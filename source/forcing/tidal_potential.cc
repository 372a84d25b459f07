#include <rswe/base/ramp.h>
#include <rswe/base/smooth_in_time.h>
#include <rswe/base/text.h>
#include <rswe/flow/continuation.h>
#include <rswe/forcing/interface.h>
#include <rswe/formats/geolocation.h>
#include <rswe/formats/tides/constituent.h>

#include <algorithm>
#include <utility>

namespace rswe::forcing
{
  /**
   * The pull of the moon and the sun, as the potential -g eta_e of the equilibrium tide:
   *
   *   eta_e = sum of alpha K f L_m(latitude) cos(V + u + m longitude)
   *   L_0 = (1 - 3 sin^2(latitude)) / 2     L_1 = sin(2 latitude)     L_2 = cos^2(latitude)
   *
   * A constituent's species m is the number of its cycles in a day. The factor alpha = 1 + k - h allows for
   * the tide of the solid earth.
   */
  class TidalPotential : public Interface, public SmoothInTime
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("Constituents", "M2, S2, N2, K2, K1, O1, P1, Q1",
                      "Those that act. Use the same as at the open boundaries.");
      section.declare("Ramp", "0",
                      "The time over which it is brought in smoothly from the start, in seconds.");
    }

    void parse_parameters(const Section &section) override
    {
      geolocation.emplace(context(), section.origin("Type"));
      ramp_time = section.non_negative("Ramp");
      ramp_start = flow::start_of_ramp(section, context());
      const double gravity = section.constants().at("g");
      const std::string names = section.choice("Constituents");
      for (const std::string_view name : words(names, ",; \t"))
      {
        const Constituent constituent(std::string(name), section.origin("Constituents"));
        const auto *found = std::find_if(std::begin(equilibria), std::end(equilibria),
                                         [&](const Equilibrium &e) { return e.name == constituent.name(); });
        if (found == std::end(equilibria))
        {
          std::vector<std::string> known;
          for (const Equilibrium &equilibrium : equilibria)
            known.emplace_back(equilibrium.name);
          section.refuse("Constituents", "the potential has no constituent " + constituent.name(),
                         "It has " + join(known, ", ") + '.');
        }
        if (std::any_of(terms.begin(), terms.end(),
                        [&](const Term &term) { return term.constituent.name() == constituent.name(); }))
          section.refuse("Constituents", constituent.name() + " is repeated", "Give each once.");
        terms.push_back({constituent, found->species, -gravity * found->alpha * found->amplitude});
      }
    }

    Parts parts() const override { return {false, true}; }
    bool is_tidal() const override { return true; }

    Smoothness smoothness(const double time) const override
    {
      double highest = 0;
      for (const Term &term : terms)
        highest = std::max(highest, term.constituent.frequency());
      return Smoothness::of_waves(highest) * Smoothness::of_ramp(time, ramp_start, ramp_time);
    }

    Source value(const Place &place, const double time) const override
    {
      Source source;
      sampler({place})->evaluate(time, 0, 1, &source);
      return source;
    }

    std::unique_ptr<Sampler<Source>> sampler(const std::vector<Place> &places) const override
    {
      return std::make_unique<AtPlaces>(*this, places);
    }

  private:
    /// A complex number for each species.
    using BySpecies = std::array<std::complex<double>, 3>;

    class AtPlaces : public Sampler<Source>
    {
    public:
      AtPlaces(const TidalPotential &potential, const std::vector<Place> &places) : potential(potential)
      {
        for (const Place &place : places)
        {
          const Vec2 at = degree * potential.geolocation->to_geographic(place.coordinates);
          const double sine = std::sin(at.y), cosine = std::cos(at.y);
          shapes.push_back({(1 - 3 * sine * sine) / 2, 2 * sine * cosine * std::polar(1., at.x),
                            cosine * cosine * std::polar(1., 2 * at.x)});
        }
      }

      void evaluate(const double time, const std::size_t first, const std::size_t count,
                    Source *values) const override
      {
        // A patch asks for its places in many pieces, and the astronomy costs more than a piece does.
        if (std::exchange(time_of_sums, time) != time)
          sums = potential.sums_at(time);
        for (std::size_t p = 0; p < count; ++p)
        {
          values[p] = {};
          for (std::size_t m = 0; m < sums.size(); ++m)
            values[p].potential +=
              sums[m].real() * shapes[first + p][m].real() - sums[m].imag() * shapes[first + p][m].imag();
        }
      }

    private:
      const TidalPotential &potential;
      /// L_m exp(i m longitude) at each place.
      std::vector<BySpecies> shapes;
      mutable double time_of_sums = NAN;
      mutable BySpecies sums = {};
    };

    BySpecies sums_at(const double time) const
    {
      const double strength = ramp(time - ramp_start, ramp_time);
      BySpecies sums = {};
      for (const Term &term : terms)
        sums[term.species] += strength * term.amplitude * term.constituent.phasor(time, context().start_date);
      return sums;
    }

    struct Equilibrium
    {
      std::string_view name;
      std::size_t species;
      /// K in metres.
      double amplitude;
      double alpha;
    };

    /// The first eleven amplitudes are Schwiderski's (Rev. Geophys. 18, 1980), and the others are scaled from
    /// Cartwright and Tayler (1971). The core's resonance changes alpha for the diurnal ones (Wahr 1981).
    static constexpr Equilibrium equilibria[] = {
      {"M2", 2, 0.242334, 0.693}, {"S2", 2, 0.112841, 0.693},  {"N2", 2, 0.046398, 0.693},
      {"K2", 2, 0.030704, 0.693}, {"K1", 1, 0.141565, 0.736},  {"O1", 1, 0.100514, 0.695},
      {"P1", 1, 0.046843, 0.706}, {"Q1", 1, 0.019256, 0.695},  {"MF", 0, 0.041742, 0.693},
      {"MM", 0, 0.022026, 0.693}, {"SSA", 0, 0.019446, 0.693}, {"2N2", 2, 0.00614, 0.693},
      {"MU2", 2, 0.00741, 0.693}, {"NU2", 2, 0.00881, 0.693},  {"L2", 2, 0.00685, 0.693},
      {"T2", 2, 0.00660, 0.693},  {"J1", 1, 0.00792, 0.693},   {"OO1", 1, 0.00433, 0.693}};

    struct Term
    {
      Constituent constituent;
      std::size_t species;
      /// -g alpha K.
      double amplitude;
    };

    std::vector<Term> terms;
    std::optional<formats::Geolocation> geolocation;
    double ramp_start = 0;
    double ramp_time = 0;
  };

  RSWE_REGISTER(TidalPotential, "tidal potential",
                "The pull of the moon and the sun, less the tide of the solid earth. It matters in seas of a "
                "thousand kilometres and more. `Equations/Self-attraction and loading` goes with it.");
}
