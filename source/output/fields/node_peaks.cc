#include <rswe/equations/components.h>
#include <rswe/output/fields/node_peaks.h>

namespace rswe::output
{
  NodePeaks::NodePeaks(const state::GridState &grid, const state::PatchState &water, const int i, const int j,
                       const std::optional<double> &time)
  {
    const Problem &problem = water.patch.problem;
    const NodeView<const Real> peaks = water.array(state::Array::peaks);
    double highest = peaks(peak::elevation, i, j), speed_squared = peaks(peak::speed_squared, i, j),
           first_time = problem.origin_of_arrivals() + peaks(peak::arrival, i, j);
    // With flooding, the peaks already hold the present state.
    const bool floods = problem.has_flooding();
    if (time && !floods)
    {
      highest = std::max(highest, water.elevation(i, j));
      speed_squared = std::max(speed_squared, water.speed_squared(i, j));
      if (std::abs(water.elevation(i, j) - peaks(peak::initial_elevation, i, j)) >=
          *problem.settings.arrival_threshold)
        first_time = std::min(first_time, *time);
    }
    elevation = static_cast<float>(highest);
    speed = static_cast<float>(std::sqrt(speed_squared));
    arrival = static_cast<float>(first_time);
    bed = static_cast<float>(-water.patch.rest_depth(i, j));

    const double deepest = floods ? peaks(flood_peak::depth, i, j) : std::max(elevation, bed) - bed;
    depth = static_cast<float>(deepest);
    momentum_flux =
      static_cast<float>(floods ? peaks(flood_peak::momentum_flux, i, j) : deepest * std::pow(speed, 2));
    was_wet = deepest > grid.grid.flood_depth;
  }
}
