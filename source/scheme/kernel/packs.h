#pragma once

#include <rswe/scheme/kernel.h>

/// Arithmetic that is the same for every kind of pack.
namespace rswe::scheme::kernel::RSWE_INSTRUCTION_SET
{
  inline Pack zero()
  {
    return broadcast(0);
  }
  inline Pack where(const Mask &mask, const Pack &value)
  {
    return select(mask, value, zero());
  }
  inline Pack maximum(const Pack &a, const Pack &b)
  {
    return select(a > b, a, b);
  }
  inline Pack minimum(const Pack &a, const Pack &b)
  {
    return select(a < b, a, b);
  }
  inline Pack magnitude(const Pack &a)
  {
    return maximum(a, -a);
  }

  inline double sum_of_lanes(const Pack &pack)
  {
    double sum = 0;
    for (int l = 0; l < lanes; ++l)
      sum += lane(pack, l);
    return sum;
  }

  inline double largest_lane(const Pack &pack)
  {
    double largest = 0;
    for (int l = 0; l < lanes; ++l)
      largest = lane(pack, l) > largest ? lane(pack, l) : largest;
    return largest;
  }

  /// True in one lane.
  inline Mask only_lane(const int index)
  {
    constexpr double indices[chunk] = {0, 1, 2, 3, 4, 5, 6, 7};
    return load(indices) == broadcast(index);
  }

  /// Components along q and r.
  struct Pair
  {
    Pack q;
    Pack r;
  };

  inline Pack dot(const Pair &a, const Pair &b)
  {
    return multiply_add(a.q, b.q, a.r * b.r);
  }

  /// The rates of change of J eta, u_q and u_r.
  struct Tendency
  {
    Pack mass;
    Pair force;

    void operator+=(const Tendency &other)
    {
      mass += other.mass;
      force = {force.q + other.force.q, force.r + other.force.r};
    }
    void operator-=(const Tendency &other)
    {
      mass -= other.mass;
      force = {force.q - other.force.q, force.r - other.force.r};
    }
  };

  /// Sums over a patch, lane by lane.
  struct Totals
  {
    Pack volume_forcing = zero();
    Pack energy_forcing = zero();
    Pack energy_dissipation = zero();
  };

  /// The depth that carries the flow.
  template <Equations equations>
  Pack flow_depth(const Pack &rest_depth, const Pack &elevation)
  {
    return equations == Equations::nonlinear ? Pack(rest_depth + elevation) : rest_depth;
  }
}
