#pragma once

#include <rswe/base/vector.h>
#include <rswe/inversion/normal_equations.h>

#include <optional>

namespace rswe::inversion
{
  /// The samples of one record that are to be fitted.
  struct Observations
  {
    /// What a @p slip gives at the samples.
    std::vector<double> predict(const std::vector<double> &slip) const;

    /// The root of the mean square of the values less some @p predicted ones, or of the values if there are
    /// none.
    double misfit(const std::vector<double> &predicted = {}) const;

    std::vector<double> times;
    std::vector<double> values;
    /// The responses to all subfaults, for one sample after another.
    std::vector<double> responses;
  };

  /**
   * The slip s >= 0 that minimises the sum of the records' mean square misfits, plus
   *
   *   smoothing^2 |L s|^2 trace(A^T A) / trace(L^T L)
   *
   * Here A holds the weighted responses. The traces make the smoothing a pure number.
   */
  class SlipFit
  {
  public:
    /// Without a @p given_smoothing, cross-validation chooses one.
    SlipFit(const std::vector<const Observations *> &records, const NormalEquations &roughness,
            const std::optional<double> &given_smoothing);

    /// Whether any subfault moves any gauge at the times of its samples. Without that the slip is zero.
    bool has_signal() const { return data.trace() > 0; }

    /// For each subfault, the share of a change of its slip that the fit would give back to it, if slips
    /// could be negative. It is the diagonal of the resolution matrix.
    std::vector<double> resolution() const;

    std::vector<double> slip;
    double smoothing;
    /// Each smoothing that was tried, and the RMS misfit of the samples that were held back.
    std::vector<Vec2> trials;

  private:
    NormalEquations smoothed(NormalEquations equations, double strength) const;
    void cross_validate(const std::vector<NormalEquations> &folds, double n_records);

    const NormalEquations &roughness;
    NormalEquations data;
  };
}
