#pragma once

#include <rswe/stepping/level.h>

namespace rswe::inversion
{
  /**
   * A few numbers that tell one linear sea from another: its nodes, and the scheme's tendency for a fixed
   * state of noise, each summed with fixed random weights. So they cover the mesh, the bed, the rotation, the
   * boundaries, the order and all damping, however those were given, and do not depend on the cut.
   */
  struct SeaSignature
  {
    /// Collective. It overwrites the level's state.
    explicit SeaSignature(stepping::Level &level);

    /// Whether the @p stored sums agree with these to round-off.
    bool matches(const std::vector<double> &stored) const;

    std::vector<double> sums;
    /// The root of the sum of the squares of each one's terms.
    std::vector<double> sizes;
  };
}
