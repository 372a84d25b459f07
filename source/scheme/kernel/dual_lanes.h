#pragma once

#include <rswe/base/dual.h>

/// The operations of simd_lanes.h on one dual number, so that the same kernel gives its own Jacobian.
namespace rswe::scheme::kernel::RSWE_INSTRUCTION_SET
{
  constexpr int lanes = 1;

  using Number = Dual;
  using Pack = Dual;
  using Mask = bool;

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
  inline Pack select(const Mask mask, const Pack &chosen, const Pack &otherwise)
  {
    return mask ? chosen : otherwise;
  }
  inline Pack spanning(const Pack &first, const Pack & /*second*/, int /*skipped*/)
  {
    return first;
  }
  inline Pack multiply_add(const Pack &a, const Pack &b, const Pack &c)
  {
    return a * b + c;
  }

  /// The derivative at zero is taken as zero, which is right for |u| u.
  inline Pack square_root(const Pack &x)
  {
    return x.val() == 0 ? Pack(0) : Pack(sqrt(x));
  }

  inline Pack inverse_cube_root(const Pack &x)
  {
    return pow(x, -1. / 3);
  }
}
