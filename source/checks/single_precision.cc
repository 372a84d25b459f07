#include <rswe/base/log.h>
#include <rswe/base/text.h>
#include <rswe/checks/single_precision.h>
#include <rswe/forcing/river.h>
#include <rswe/state/diagnostics.h>

#include <iomanip>
#include <limits>

namespace rswe::checks
{
  void check_single_precision(const stepping::Level &level, const Section &discretization)
  {
    const Problem &problem = level.problem;
    if (problem.precision() == Precision::doubles || !problem.has_flooding())
      return;
    for (const auto &forcing : problem.forcings)
      if (dynamic_cast<const forcing::Inflow *>(forcing.get()) != nullptr &&
          dynamic_cast<const forcing::River *>(forcing.get()) == nullptr)
        discretization.refuse("Precision", "the rain of one step on land is too thin for a float to hold",
                              "Set `Precision = double`.");

    // Water starts where it is wet, or where a river pours it.
    const auto height_of_water = [&](const state::PatchState &water, const int i, const int j)
    {
      const auto &poured_on = level.forcing(level.grid.local_index[water.patch.tile_index]).under_inflows;
      if (!water.is_wet(i, j) &&
          std::find(poured_on.begin(), poured_on.end(), std::array{i, j}) == poured_on.end())
        return 0.;
      return std::abs(water.elevation(i, j));
    };
    const state::Extreme highest = largest(level.state(), height_of_water);
    const double round_off = std::numeric_limits<float>::epsilon() * highest.value;
    if (round_off > level.grid.dry_depth / 4)
      discretization.log().warn(
        concat(std::setprecision(3), "At ", problem.domain.surface.describe(highest.place.coordinates),
               " the water lies ", highest.value,
               " m from the level at rest, where single precision rounds it by up to ", round_off,
               " m in each stage. Slow changes and volume are lost there. Set `Precision = double`, or bring "
               "`Bathymetry/Sea level` nearer to that water."));
  }
}
