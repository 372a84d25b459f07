#pragma once

#include <rswe/equations/components.h>
#include <rswe/equations/linear_with_current.h>
#include <rswe/equations/nonlinear.h>

namespace rswe::equations
{
  /// Names a system of equations at run time.
  enum class Kind
  {
    nonlinear,
    linear,
    linear_with_current,
    thermal
  };

  /// How many components the swept array has.
  RSWE_INLINE constexpr int n_unknowns(const Kind kind)
  {
    return kind == Kind::thermal ? int(thermal_unknown::count) : unknown::count;
  }

  /// Returns `work(system)`, with an object of the system's type. It serves what concerns the three unknowns
  /// that all systems share, so Nonlinear stands for Thermal, which derives from it.
  template <typename Work>
  RSWE_INLINE auto with_system(const Kind kind, const Work &work)
  {
    if (kind == Kind::nonlinear || kind == Kind::thermal)
      return work(Nonlinear());
    if (kind == Kind::linear)
      return work(Linear());
    return work(LinearWithCurrent());
  }
}
