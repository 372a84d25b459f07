#include <rswe/base/vector.h>
#include <rswe/stepping/time_piece.h>

#include <algorithm>

namespace rswe::stepping
{
  namespace
  {
    /// Between 0 and 1.
    const std::vector<double> &chebyshev_points(const int count)
    {
      static const auto of_each_count = []
      {
        std::array<std::vector<double>, LagrangeStencil::widest + 1> all;
        for (int n = 1; n <= LagrangeStencil::widest; ++n)
          for (int k = 0; k < n; ++k)
            all[n].push_back((1 - std::cos(pi * (k + 0.5) / n)) / 2);
        return all;
      }();
      return of_each_count.at(count);
    }
  }

  std::optional<TimePiece> TimePiece::around(const double time, const double step, const Smoothness &field,
                                             const int n_knots)
  {
    // A step that ends on a kink, up to round-off, must not ask for what lies beyond it.
    const double round_off = 1e-6 * step;
    if (!(step > 0) || !field.holds_at(time - round_off) || !field.holds_at(time + round_off))
      return std::nullopt;

    using Shape = Smoothness::Shape;
    const bool is_curved = field.shape == Shape::curved;
    constexpr double year = 365 * 86400;
    const double longest = is_curved && field.rate > 0 ? std::min(widest_phase / field.rate, year) : year,
                 span = field.end - field.begin;
    TimePiece piece = {0, std::isfinite(span) ? span / std::ceil(span / longest) : longest,
                       is_curved                      ? n_knots
                       : field.shape == Shape::linear ? 2
                                                      : 1};

    // Halving keeps the pieces the same while the step varies a little.
    while (is_curved && piece.length > most_steps * step)
      piece.length /= 2;
    if (!(piece.length >= 0.5 * piece.n_knots * step))
      return std::nullopt;

    const double origin = std::isfinite(field.begin) ? field.begin : std::isfinite(field.end) ? field.end : 0;
    piece.begin = origin + std::floor((time - origin) / piece.length) * piece.length;
    return piece;
  }

  double TimePiece::knot(const int k) const
  {
    return begin + length * chebyshev_points(n_knots)[k];
  }

  std::array<double, LagrangeStencil::widest> TimePiece::weights(const double time) const
  {
    return LagrangeStencil(chebyshev_points(n_knots), (time - begin) / length, n_knots).weights;
  }
}
