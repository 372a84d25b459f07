#include <rswe/inversion/responses.h>

#include <algorithm>
#include <numeric>

namespace rswe::inversion
{
  std::vector<double> Responses::at(const Gauge &gauge, const double time) const
  {
    const std::size_t after = std::min<std::size_t>(
                        std::upper_bound(times.begin(), times.end(), time) - times.begin(), times.size() - 1),
                      before = std::max<std::size_t>(after, 1) - 1;
    const double share = before < after ? (time - times[before]) / (times[after] - times[before]) : 0;
    std::vector<double> values(n_sources);
    for (std::size_t s = 0; s < n_sources; ++s)
      values[s] =
        (1 - share) * gauge.values[before * n_sources + s] + share * gauge.values[after * n_sources + s];
    return values;
  }

  std::vector<double> Responses::series(const Gauge &gauge, const std::vector<double> &slips) const
  {
    std::vector<double> elevations(times.size());
    for (std::size_t t = 0; t < times.size(); ++t)
      elevations[t] = std::inner_product(slips.begin(), slips.end(), &gauge.values[t * n_sources], 0.);
    return elevations;
  }
}
