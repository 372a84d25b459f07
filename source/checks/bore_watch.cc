#include <rswe/base/text.h>
#include <rswe/checks/bore_watch.h>
#include <rswe/state/diagnostics.h>

namespace rswe::checks
{
  namespace
  {
    /// A surface that is less sharp is no bore.
    constexpr double least_sharpness = 0.02;

    /// Whether there is land within two nodes. A bay of a few nodes is rough on any mesh, with or without a
    /// bore.
    bool is_near_land(const grid::Patch &patch, const int i, const int j)
    {
      for (int b = j - 2; b <= j + 2; ++b)
        for (int a = i - 2; a <= i + 2; ++a)
          if (patch.outer.contains(a, b) && patch.is_land(a, b))
            return true;
      return false;
    }

    /// The largest second difference of the surface along q or r, over the depth. It is zero near land,
    /// where the bed bends more than the surface does, and where it is too small to matter.
    double sharpness(const state::PatchState &water, const int i, const int j)
    {
      const grid::Patch &patch = water.patch;
      const bool is_thermal = patch.problem.is_thermal();
      // A front of buoyancy is no bore, so each node counts with the surface that its pressure would have in
      // the water of the middle one.
      const auto surface = [&](const int a, const int b)
      {
        return !is_thermal
                 ? water.elevation(a, b)
                 : water.elevation(a, b) +
                     water.flow_depth(a, b) * (std::sqrt(water.buoyancy(a, b) / water.buoyancy(i, j)) - 1);
      };
      double largest = 0;
      for (const auto &[di, dj] : {std::pair{1, 0}, {0, 1}})
      {
        if (!patch.outer.contains(i - di, j - dj) || !patch.outer.contains(i + di, j + dj))
          return 0;
        const double of_surface =
          std::abs(surface(i - di, j - dj) - 2 * water.elevation(i, j) + surface(i + di, j + dj));
        const double of_bed = std::abs(patch.rest_depth(i - di, j - dj) - 2 * patch.rest_depth(i, j) +
                                       patch.rest_depth(i + di, j + dj));
        largest = std::max(largest, of_surface > of_bed ? of_surface : 0);
      }
      // Seeking land costs more than all the rest, so it is left to the few nodes that are sharp.
      largest /= water.flow_depth(i, j);
      return largest > least_sharpness && !is_near_land(patch, i, j) ? largest : 0;
    }
  }

  void BoreWatch::look(Log &log)
  {
    const Problem &problem = state.grid.problem;
    if (has_warned || problem.is_linear() || problem.has_flooding() || problem.flow_source != nullptr ||
        (state.progress.steps < next_look && state.progress.time != problem.context.end_time))
      return;
    next_look = (state.progress.steps / steps_between_looks + 1) * steps_between_looks;

    // Waves that are low beside the depth make no bore, which spares most of an ocean the differences.
    state.update_halos();
    const state::Extreme sharpest =
      largest(state,
              [](const state::PatchState &water, const int i, const int j)
              {
                return std::abs(water.elevation(i, j)) > least_sharpness / 4 * water.patch.rest_depth(i, j) &&
                           water.own_share(i, j) == 1
                         ? sharpness(water, i, j)
                         : 0;
              });
    // A weak jump must last, since an abrupt start on a coarse mesh makes one too.
    constexpr double beyond_doubt = 0.1;
    const bool has_lasted = last_sighting && state.progress.steps >= *last_sighting + steps_between_looks / 2;
    has_warned = sharpest.value > (has_lasted ? least_sharpness : beyond_doubt);
    last_sighting = sharpest.value > least_sharpness ? std::optional(state.progress.steps) : std::nullopt;
    if (has_warned)
      log.warn(concat("At t = ", state.progress.time, " the surface at ",
                      problem.domain.surface.describe(sharpest.place.coordinates),
                      " is steeper than the mesh resolves. If that is a bore, ",
                      problem.is_thermal() ? "the thermal model does not give it its true speed."
                                           : "only `Equations/Flooding = true` gives it its true speed."));
  }
}
