#include <rswe/base/smoothness.h>
#include <rswe/base/vector.h>

#include <algorithm>

namespace rswe
{
  Smoothness Smoothness::of_ramp(const double time, const double start, const double duration)
  {
    if (time < start)
      return {-HUGE_VAL, start};
    if (time < start + duration)
      return {start, start + duration, Shape::curved, pi / duration};
    return {start + duration, HUGE_VAL};
  }

  Smoothness Smoothness::of_series(const double time, const std::vector<double> &times)
  {
    if (times.empty())
      return {};
    const auto later = std::upper_bound(times.begin(), times.end(), time);
    if (later == times.begin())
      return {-HUGE_VAL, times.front()};
    if (later == times.end())
      return {times.back(), HUGE_VAL};
    return {later[-1], later[0], Shape::linear};
  }

  Smoothness operator+(const Smoothness &a, const Smoothness &b)
  {
    return {std::max(a.begin, b.begin), std::min(a.end, b.end), std::max(a.shape, b.shape),
            std::max(a.rate, b.rate)};
  }

  Smoothness operator*(const Smoothness &a, const Smoothness &b)
  {
    using Shape = Smoothness::Shape;
    Smoothness product = a + b;
    if (a.shape == Shape::constant || b.shape == Shape::constant)
      return product;

    // Frequencies add up. A straight line may pass through zero, and so counts as a wave across its span.
    const auto rate_of = [](const Smoothness &factor)
    { return factor.shape == Shape::linear ? 1 / (factor.end - factor.begin) : factor.rate; };
    product.shape = Shape::curved;
    product.rate = rate_of(a) + rate_of(b);
    return product;
  }
}
