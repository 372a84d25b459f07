#pragma once

#include <rswe/base/parameters.h>

namespace rswe
{
  struct Context;
}

namespace rswe::output
{
  /// The times origin + k interval.
  class Schedule
  {
  public:
    /// Like every schedule it is due when first asked, but never again.
    Schedule() = default;

    Schedule(const double origin, const double interval) : origin(origin), step(interval) {}

    /// Whether @p time has reached the next of the times, up to round-off. If so, moves
    /// on to the one after it.
    bool is_due(double time);

    /// Passes all times up to @p time.
    void skip_to(double time);

    double next() const { return upcoming; }
    double interval() const { return step; }

  private:
    double tolerance(double time) const;

    double origin = 0;
    double step = 0;
    double upcoming = -HUGE_VAL;
  };

  /// The earlier of @p wanted and @p limit, unless they differ by round-off, which would leave a sliver of a
  /// step.
  double without_sliver(double wanted, double limit, double start_time, double longest_step);

  /// Refuses an interval that would give more than @p most outputs, or that the times
  /// are too large to resolve.
  void require_sensible_interval(const Section &section, const std::string &entry, double interval,
                                 const Context &context, double most);
}
