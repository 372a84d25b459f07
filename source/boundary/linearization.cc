#include <rswe/boundary/linearization.h>

#include <algorithm>
#include <complex>

namespace rswe::boundary
{
  namespace
  {
    template <typename Penalize>
    PenaltyJacobian differentiate(const Trace<double> &at, const Penalize &penalize)
    {
      PenaltyJacobian jacobian;
      jacobian.wave_speed = at.wave_speed();
      const double unit = at.depth() / at.wave_speed();
      for (int by = 0; by < 3; ++by)
      {
        const Penalty<Dual> penalty = penalize(
          Trace<Dual>{make_dual(at.elevation, by == 0 ? unit : 0), make_dual(at.u_n, by == 1 ? 1 : 0),
                      make_dual(at.u_s, by == 2 ? 1 : 0), at.rest_depth, at.gravity});
        jacobian.entries[0][by] = penalty.s_h.dx(0) / unit;
        jacobian.entries[1][by] = penalty.s_n.dx(0);
        jacobian.entries[2][by] = penalty.s_s.dx(0);
      }
      return jacobian;
    }
  }

  double PenaltyJacobian::fastest_rate() const
  {
    const double mean = (entries[0][0] + entries[1][1]) / 2;
    const double determinant = entries[0][0] * entries[1][1] - entries[0][1] * entries[1][0];
    const std::complex<double> spread = std::sqrt(std::complex<double>(mean * mean - determinant));
    return std::max({std::abs(mean + spread), std::abs(mean - spread), std::abs(entries[2][2])});
  }

  int PenaltyJacobian::rank() const
  {
    // Gaussian elimination with full pivoting.
    auto rest = entries;
    for (int found = 0; found < 3; ++found)
    {
      int row = 0, column = 0;
      for (int n = 0; n < 9; ++n)
        if (std::abs(rest[n / 3][n % 3]) > std::abs(rest[row][column]))
          std::tie(row, column) = std::pair(n / 3, n % 3);
      const std::array<double, 3> pivot = rest[row];
      if (!(std::abs(pivot[column]) > 1e-10 * wave_speed))
        return found;
      for (std::array<double, 3> &other : rest)
      {
        const double factor = other[column] / pivot[column];
        for (int c = 0; c < 3; ++c)
          other[c] -= factor * pivot[c];
      }
    }
    return 3;
  }

  PenaltyJacobian linearize(const Interface &condition, const Trace<double> &inner, const Trace<double> &data)
  {
    return differentiate(inner,
                         [&](const Trace<Dual> &trace)
                         {
                           Penalty<Dual> penalty;
                           condition.penalize(&trace, &data, &penalty, 1);
                           return penalty;
                         });
  }

  PenaltyJacobian linearize(const Interface &condition, const WaveSpeeds &lambda, const double gravity)
  {
    const Trace<double> rest = {0, 0, 0, lambda.depth, gravity};
    return differentiate(rest,
                         [&](const Trace<Dual> &trace) { return condition.linear(trace, rest, lambda); });
  }
}
