#pragma once

/// The interior stencils of the summation-by-parts operators, as constants that kernels can unroll.
namespace rswe::sbp
{
  /// How far the central stencil reaches to either side.
  constexpr int interior_reach(const int order)
  {
    return order / 2;
  }

  /// How many rows at each end of a line differ from the central stencil.
  constexpr int closure_rows(const int order)
  {
    return order == 2 ? 1 : order;
  }

  /// How far any row reaches to either side.
  constexpr int closure_reach(const int order)
  {
    return order == 2 ? 1 : order - 1;
  }

  /// The order of the undivided difference in the dissipation. Patches have room for a halo this wide.
  constexpr int difference_order(const int order)
  {
    return order / 2 + 1;
  }

  /// How much of its halo a sweep reads.
  constexpr int halo_width(const int order, const bool dissipates)
  {
    return dissipates ? difference_order(order) : interior_reach(order);
  }

  /// The weight of the node @p k > 0 places ahead. The node as far behind has its negative.
  constexpr double central_coefficient(const int order, const int k)
  {
    constexpr double table[4][4] = {
      {1. / 2}, {2. / 3, -1. / 12}, {3. / 4, -3. / 20, 1. / 60}, {4. / 5, -1. / 5, 4. / 105, -1. / 280}};
    return table[order / 2 - 1][k - 1];
  }

  /// The weight of node @p k = 0 to @p s in the undivided difference of order @p s, up to a common sign.
  constexpr double difference_coefficient(const int s, const int k)
  {
    double binomial = 1;
    for (int i = 0; i < k; ++i)
      binomial = -binomial * (s - i) / (i + 1);
    return binomial;
  }
}
