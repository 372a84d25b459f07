#include <rswe/analysis/plausibility.h>
#include <rswe/base/log.h>
#include <rswe/base/text.h>
#include <rswe/scheme/diagnostics.h>

#include <iomanip>

namespace rswe::analysis
{
  namespace
  {
    /// Zero where the water is still, because there is then no current whose decay could be too slow.
    double drag_rate(const scheme::Patch &patch, const int i, const int j)
    {
      namespace damping = scheme::kernel::damping;
      const NodeView<double> &rates = patch.forcing.damping;
      if (!rates || patch.speed_squared(i, j) == 0)
        return 0;
      const double h = patch.flow_depth(i, j);
      return rates(damping::linear, i, j) +
             std::sqrt(patch.speed_squared(i, j)) / h *
               (rates(damping::quadratic, i, j) + rates(damping::manning, i, j) / std::cbrt(h));
    }
  }

  void warn_of_implausible_set_up(const scheme::Stepper &stepper, Log &log)
  {
    const scheme::Grid &grid = stepper.grid;
    const scheme::Problem &problem = grid.problem;
    if (const double wet_share = grid.n_wet / problem.domain.n_nodes();
        wet_share < 0.1 && problem.bathymetry->is_measured())
      log.warn(concat(problem.bathymetry->origin().prefix(), "only ", std::setprecision(2), 100 * wet_share,
                      " % of the mesh is water. If the file holds depths, set `Positive = down`."));

    const double shortening = stepper.cfl() * stepper.unit_step() / stepper.longest_step();
    if (shortening > 20 && !problem.settings.time_step)
      log.warn(concat("Rotation or a sponge makes the time step ", std::round(shortening),
                      " times shorter than the waves do. A sponge's `Width` is in metres, and f in 1/s."));

    if (const scheme::Extreme drag = scheme::largest(grid, drag_rate);
        drag.value * stepper.longest_step() > 2)
      log.warn(concat("At ", problem.domain.surface.describe(drag.place.coordinates),
                      " the drag stops the initial current in ", std::setprecision(3), 1 / drag.value,
                      " s, but it cannot act faster than the time step of ", stepper.longest_step(),
                      " s. Set a shorter `Time step` if that start matters."));
  }
}
