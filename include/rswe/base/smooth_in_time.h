#pragma once

#include <rswe/base/field.h>
#include <rswe/base/smoothness.h>

namespace rswe
{
  /// A forcing or a flow that derives from this too is evaluated at a few times, and interpolated between.
  class SmoothInTime
  {
  public:
    virtual ~SmoothInTime() = default;

    /// For all places. The answer must be the same for every time at which it holds.
    virtual Smoothness smoothness(double time) const = 0;
  };

  /// What any @p field promises around @p time.
  template <typename Value>
  Smoothness smoothness_of(const Field<Value> &field, const double time)
  {
    if (const auto *smooth = dynamic_cast<const SmoothInTime *>(&field))
      return smooth->smoothness(time);
    return field.is_steady() ? Smoothness() : Smoothness::unknown();
  }
}
