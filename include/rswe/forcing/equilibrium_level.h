#pragma once

#include <rswe/base/smooth_in_time.h>
#include <rswe/flow/interface.h>
#include <rswe/forcing/interface.h>

namespace rswe::forcing
{
  /**
   * The level -potential / g at which the open sea rests under the potentials of a case: the inverse
   * barometer, and the equilibrium tide. Boundaries and sponges add it to their data, so that they agree with
   * the water inside and with each other.
   */
  class EquilibriumLevel : public Field<double>, public SmoothInTime
  {
  public:
    /// It leaves out the potentials to which @p data has already answered.
    EquilibriumLevel(const Context &context, const flow::Interface &data);

    bool is_zero() const { return potentials.empty(); }

    double value(const Place &place, double time) const override;
    bool is_steady() const override;
    Smoothness smoothness(double time) const override;
    std::unique_ptr<Sampler<double>> sampler(const std::vector<Place> &places) const override;

  private:
    class AtPlaces;

    double gravity;
    std::vector<const Interface *> potentials;
  };
}
