#include <rswe/inversion/slip_fit.h>

#include <algorithm>
#include <numeric>

namespace rswe::inversion
{
  namespace
  {
    /// Neighbouring samples share their errors, so one that is held back alone would be too easy to predict.
    /// Each record is therefore cut into stretches, which are dealt out to the folds in turn.
    constexpr std::size_t n_folds = 5, n_stretches = 6 * n_folds;

    std::vector<NormalEquations> deal_into_folds(const std::vector<const Observations *> &records,
                                                 const std::size_t n_sources)
    {
      std::vector<NormalEquations> folds(n_folds, NormalEquations(n_sources));
      for (std::size_t f = 0; f < n_folds; ++f)
        for (std::size_t r = 0; r < records.size(); ++r)
        {
          const Observations &record = *records[r];
          const std::size_t count = record.values.size();
          const double weight = 1 / std::sqrt(static_cast<double>(count));
          std::vector<double> rows, values;
          for (std::size_t n = 0; n < count; ++n)
            if ((n * n_stretches / count + 2 * r) % n_folds == f)
            {
              values.push_back(weight * record.values[n]);
              for (std::size_t s = 0; s < n_sources; ++s)
                rows.push_back(weight * record.responses[n * n_sources + s]);
            }
          folds[f].add_rows(rows, values);
        }
      return folds;
    }
  }

  std::vector<double> Observations::predict(const std::vector<double> &slip) const
  {
    std::vector<double> predicted(values.size());
    for (std::size_t n = 0; n < values.size(); ++n)
      predicted[n] = std::inner_product(slip.begin(), slip.end(), &responses[n * slip.size()], 0.);
    return predicted;
  }

  double Observations::misfit(const std::vector<double> &predicted) const
  {
    double sum = 0;
    for (std::size_t n = 0; n < values.size(); ++n)
      sum += std::pow(values[n] - (predicted.empty() ? 0 : predicted[n]), 2);
    return std::sqrt(sum / static_cast<double>(values.size()));
  }

  SlipFit::SlipFit(const std::vector<const Observations *> &records, const NormalEquations &roughness,
                   const std::optional<double> &given_smoothing)
    : slip(roughness.n_unknowns()),
      smoothing(given_smoothing.value_or(0)),
      roughness(roughness),
      data(slip.size())
  {
    const std::vector<NormalEquations> folds = deal_into_folds(records, slip.size());
    for (const NormalEquations &fold : folds)
      data.add(1, fold);
    if (!has_signal())
      return;
    if (!given_smoothing)
      cross_validate(folds, static_cast<double>(records.size()));
    slip = smoothed(data, smoothing).solve_non_negative(slip);
  }

  NormalEquations SlipFit::smoothed(NormalEquations equations, const double strength) const
  {
    equations.add(strength * strength * data.trace() / roughness.trace(), roughness);
    return equations;
  }

  /// The smoothing falls from 100 to 10^-5, and each fit starts from the one before.
  void SlipFit::cross_validate(const std::vector<NormalEquations> &folds, const double n_records)
  {
    constexpr int in_a_decade = 4;
    for (int n = 2 * in_a_decade; n >= -5 * in_a_decade; --n)
      trials.push_back({std::pow(10., static_cast<double>(n) / in_a_decade), 0});

    for (const NormalEquations &held_back : folds)
    {
      NormalEquations rest(slip.size());
      for (const NormalEquations &fold : folds)
        rest.add(&fold == &held_back ? 0 : 1, fold);
      std::vector<double> found(slip.size());
      for (Vec2 &trial : trials)
      {
        found = smoothed(rest, trial.x).solve_non_negative(found);
        trial.y += held_back.misfit(found);
      }
    }
    for (Vec2 &trial : trials)
      trial.y = std::sqrt(trial.y / n_records);
    smoothing =
      std::min_element(trials.begin(), trials.end(), [](const Vec2 &a, const Vec2 &b) { return a.y < b.y; })
        ->x;
  }

  std::vector<double> SlipFit::resolution() const
  {
    return smoothed(data, smoothing).share_of(data);
  }
}
