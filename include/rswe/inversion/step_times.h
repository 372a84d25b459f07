#pragma once

#include <rswe/output/gauges/gauge_times.h>

namespace rswe::inversion
{
  /// The times on which the steps of a forward run would end for its output. The adjoint must take the same.
  class StepTimes
  {
  public:
    /// @p section is `Output`.
    StepTimes(const Section &section, const Context &context);

    /// Moves on to @p time, and returns whether the gauges have a row there.
    bool reach(double time);

    /// What the next step must not pass, if it could be as long as @p longest_step.
    double next(double longest_step) const;

  private:
    const Context &context;
    output::GaugeTimes rows;
    std::vector<output::Schedule> others;
  };
}
