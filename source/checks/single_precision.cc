#include <rswe/base/log.h>
#include <rswe/base/text.h>
#include <rswe/checks/single_precision.h>
#include <rswe/forcing/river.h>
#include <rswe/state/diagnostics.h>

#include <iomanip>
#include <limits>

namespace rswe::checks
{
  namespace
  {
    constexpr double last_digit = std::numeric_limits<float>::epsilon();

    void check_added_water(const Problem &problem, const Section &discretization)
    {
      for (const auto &forcing : problem.forcings)
      {
        if (!forcing->adds_water() || dynamic_cast<const forcing::River *>(forcing.get()) != nullptr)
          continue;
        if (problem.has_flooding() && dynamic_cast<const forcing::Inflow *>(forcing.get()) != nullptr)
          discretization.refuse("Precision", "the rain of one step on land is too thin for a float to hold",
                                "Set `Precision = double`.");
        return discretization.log().warn("A forcing may add water. In single precision, a rise in one step "
                                         "of less than a millionth of the elevation "
                                         "is partly or wholly lost. Compare with `Precision = double`.");
      }
    }

    /// The state holds the elevation of the surface, so on high ground a float leaves few digits for the
    /// depth.
    void warn_of_high_water(const stepping::Level &level, Log &log)
    {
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
      if (const double round_off = last_digit * highest.value; round_off > level.grid.dry_depth / 4)
        log.warn(concat(
          std::setprecision(3), "At ", level.problem.domain.surface.describe(highest.place.coordinates),
          " the water lies ", highest.value,
          " m from the level at rest, where single precision rounds it by up to ", round_off,
          " m in each stage. Slow changes and volume are lost there. Set `Precision = double`, or bring "
          "`Bathymetry/Sea level` nearer to that water."));
    }

    void warn_of_slow_terms(const stepping::Level &level, const std::size_t n, Log &log)
    {
      const Tracer &tracer = level.problem.tracers[n];
      const state::TracerAccount &range = level.state().progress.tracers[n];
      const double size = std::max(std::abs(range.lowest), std::abs(range.highest)),
                   duration = level.problem.context.end_time - level.time();

      // Each term has a time in which it changes the concentration by about its own size.
      const auto warn_if_slow = [&](const char *term, const double time)
      {
        // Rounding then changes what a step adds by more than a per cent.
        if (level.longest_step() < 100 * last_digit * time)
          log.warn(concat(tracer.origin.prefix(), "the ", term, " of the tracer `", tracer.name,
                          "` does so little in one step that single precision loses much of it. Set "
                          "`Precision = double`."));
      };
      if (tracer.decay > 0)
        warn_if_slow("decay", 1 / tracer.decay);
      // This is the time for a hump of about ten nodes, and for the contrast that the tracer starts with.
      if (const double width = 3 / level.grid.inverse_least_spacing; tracer.diffusivity > 0)
        warn_if_slow("diffusion",
                     width * width / tracer.diffusivity *
                       (range.highest > range.lowest ? size / (range.highest - range.lowest) : 1));
      if (!tracer.source)
        return;
      const auto source_at = [&](const state::PatchState &water, const int i, const int j)
      {
        return std::abs(
          tracer.source->value({water.patch.coordinates(i, j), water.patch.rest_depth(i, j)}, level.time()));
      };
      const double strongest = largest(level.state(), source_at).value;
      warn_if_slow("source", std::max(duration, strongest > 0 ? size / strongest : 0));
    }
  }

  void check_single_precision(const stepping::Level &level, const Section &discretization)
  {
    if (level.problem.precision() == Precision::doubles)
      return;
    check_added_water(level.problem, discretization);
    if (level.problem.has_flooding())
      warn_of_high_water(level, discretization.log());
    for (std::size_t n = 0; n < level.problem.tracers.size(); ++n)
      warn_of_slow_terms(level, n, discretization.log());
  }
}
