#include <rswe/forcing/equilibrium_level.h>

#include <algorithm>

namespace rswe::forcing
{
  class EquilibriumLevel::AtPlaces : public Sampler<double>
  {
  public:
    AtPlaces(const EquilibriumLevel &level, const std::vector<Place> &places) : gravity(level.gravity)
    {
      for (const Interface *forcing : level.potentials)
      {
        Term &term = terms.emplace_back();
        std::vector<Place> acted_on;
        for (const Place &place : places)
        {
          term.n_before.push_back(acted_on.size());
          if (forcing->acts_at(place))
            acted_on.push_back(place);
        }
        term.n_before.push_back(acted_on.size());
        term.sampler = acted_on.empty() ? nullptr : forcing->sampler(acted_on);
      }
    }

    void evaluate(const double time, const std::size_t first, const std::size_t count,
                  double *values) const override
    {
      std::fill_n(values, count, 0);
      for (const auto &[sampler, n_before] : terms)
      {
        sources.resize(n_before[first + count] - n_before[first]);
        if (!sources.empty())
          sampler->evaluate(time, n_before[first], sources.size(), sources.data());
        for (std::size_t p = first; p < first + count; ++p)
          if (n_before[p + 1] > n_before[p])
            values[p - first] -= sources[n_before[p] - n_before[first]].potential / gravity;
      }
    }

  private:
    struct Term
    {
      /// For the places at which the forcing acts.
      std::unique_ptr<Sampler<Source>> sampler;
      /// How many of those come before each place of the whole list, and before its end.
      std::vector<std::size_t> n_before;
    };

    double gravity;
    std::vector<Term> terms;
    mutable std::vector<Source> sources;
  };

  EquilibriumLevel::EquilibriumLevel(const Context &context, const flow::Interface &data)
    : gravity(context.gravity)
  {
    for (const Interface *forcing : context.forcings())
      if (forcing->parts().potential &&
          !(forcing->is_tidal() ? data.includes_tide() : data.includes_inverse_barometer()))
        potentials.push_back(forcing);
  }

  double EquilibriumLevel::value(const Place &place, const double time) const
  {
    double level = 0;
    sampler({place})->evaluate(time, 0, 1, &level);
    return level;
  }

  bool EquilibriumLevel::is_steady() const
  {
    return std::all_of(potentials.begin(), potentials.end(),
                       [](const Interface *forcing) { return forcing->is_steady(); });
  }

  Smoothness EquilibriumLevel::smoothness(const double time) const
  {
    Smoothness sum;
    for (const Interface *forcing : potentials)
      sum = sum + smoothness_of(*forcing, time);
    return sum;
  }

  std::unique_ptr<Sampler<double>> EquilibriumLevel::sampler(const std::vector<Place> &places) const
  {
    return std::make_unique<AtPlaces>(*this, places);
  }
}
