#pragma once

/// @file
/// Lets a flow or a forcing be interpolated in time.

#include <rswe/base/field.h>
#include <rswe/base/smoothness.h>

namespace rswe
{
  /// A forcing or a flow that derives from this too is evaluated at a few times, and interpolated between.
  class SmoothInTime
  {
  public:
    /// Lets an object be destroyed through a pointer to this base.
    virtual ~SmoothInTime() = default;

    /// Returns how the field behaves around @p time, in seconds, at all places. The answer must be the same
    /// for every time at which it holds.
    virtual Smoothness smoothness(double time) const = 0;
  };

  /// Returns what any @p field promises around @p time. One that is neither steady nor a SmoothInTime
  /// promises nothing.
  template <typename Value>
  Smoothness smoothness_of(const Field<Value> &field, const double time)
  {
    if (const auto *smooth = dynamic_cast<const SmoothInTime *>(&field))
      return smooth->smoothness(time);
    return field.is_steady() ? Smoothness() : Smoothness::unknown();
  }
}
