#pragma once

#include <algorithm>
#include <array>
#include <cmath>

namespace rswe
{
  /// Polynomial interpolation on a line of evenly spaced nodes.
  struct LagrangeStencil
  {
    static constexpr int widest = 8;

    /// Takes up to @p wanted nodes around @p position, which is an index with a fraction, of a line of @p
    /// size.
    LagrangeStencil(const double position, const int wanted, const int size, const bool periodic = false)
      : width(periodic ? wanted : std::min(wanted, size))
    {
      const int centered = static_cast<int>(std::floor(position)) - (width - 1) / 2;
      const int first = periodic ? centered : std::clamp(centered, 0, size - width);
      for (int a = 0; a < width; ++a)
      {
        nodes[a] = ((first + a) % size + size) % size;
        weights[a] = 1;
        for (int b = 0; b < width; ++b)
          if (b != a)
            weights[a] *= (position - (first + b)) / (a - b);
      }
    }

    int width;
    std::array<int, widest> nodes = {};
    std::array<double, widest> weights = {};
  };
}
