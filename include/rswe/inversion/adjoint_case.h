#pragma once

#include <rswe/inversion/inversion_settings.h>
#include <rswe/output/gauges/gauge_set.h>
#include <rswe/simulation/case.h>
#include <rswe/stepping/level.h>

namespace rswe::inversion
{
  /**
   * A case as its own adjoint: the linear model on a sea at rest, with the rotation reversed.
   *
   * Summation by parts makes the scheme skew in the energy norm, apart from damping that is symmetric. With
   * the weights M of the nodes, any two fields of elevation a and b, and runs that start from them at rest,
   *
   *   b^T M eta_a(t; f) = a^T M eta_b(t; -f)
   *
   * A gauge reads p^T eta. So one run from b = M^-1 p gives its response to every source a.
   */
  class AdjointCase
  {
  public:
    /// Collective. Refuses a case that has no such adjoint, and says what it leaves out of any other.
    AdjointCase(const Options &options, Log &log);

    /// The longest time between two rows of the responses: the `Gauge interval`, or else a step.
    double row_interval() const;

    /// Those that have been named, for the summary.
    std::vector<std::string> left_out;
    Case setup;
    std::optional<InversionSettings> settings;
    std::optional<stepping::Level> level;
    const output::GaugeSet *gauges = nullptr;

  private:
    void refuse_what_has_no_adjoint() const;
    void keep_the_free_waves();
    void keep_linear_damping();
    void find_gauges();
    void warn_of_skewed_drag() const;
  };
}
