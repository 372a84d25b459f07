#pragma once

#include <rswe/base/arithmetic.h>
#include <rswe/base/dual.h>

/// The operations of simd_lanes.h on one dual number, so that the same kernel gives its own Jacobian.
namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  constexpr int lanes = 1;

  using Scalar = double;
  using Number = Dual;
  using Pack = Dual;
  using LaneMask = bool;

  inline Pack broadcast(const Dual &value)
  {
    return value;
  }

  template <typename T>
  Pack load(const T *from)
  {
    return *from;
  }

  inline void store(Dual *to, const Pack &value)
  {
    *to = value;
  }
  inline void store(double *to, const Pack &value)
  {
    *to = value.val();
  }
  inline double lane(const Pack &pack, int /*index*/)
  {
    return pack.val();
  }

  class Sum
  {
  public:
    void operator+=(const Pack &pack) { sum += pack.val(); }
    double total() const { return sum; }

  private:
    double sum = 0;
  };

  inline Pack select(const LaneMask mask, const Pack &chosen, const Pack &otherwise)
  {
    return mask ? chosen : otherwise;
  }
  inline bool any_lane(const LaneMask mask)
  {
    return mask;
  }
  inline Pack spanning(const Pack &first, const Pack & /*second*/, int /*skipped*/)
  {
    return first;
  }

  // Sacado's expressions have types of their own, from which the templates could not deduce the number.
  inline constexpr auto &multiply_add = rswe::multiply_add<Pack>;
  inline constexpr auto &square_root = rswe::square_root<Pack>;
  inline constexpr auto &where = rswe::where<Pack, LaneMask>;
  inline constexpr auto &maximum = rswe::maximum<Pack>;
  inline constexpr auto &minimum = rswe::minimum<Pack>;
  inline constexpr auto &magnitude = rswe::magnitude<Pack>;
}
