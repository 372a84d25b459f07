#include <rswe/base/log.h>
#include <rswe/base/text.h>
#include <rswe/boundary/interface.h>
#include <rswe/checks/plausibility.h>
#include <rswe/forcing/inflow.h>
#include <rswe/problem/is_hot_start.h>
#include <rswe/state/diagnostics.h>

#include <iomanip>

namespace rswe::checks
{
  namespace
  {
    void warn_of_polder_on_open_boundary(const state::GridState &state, Log &log)
    {
      state::Extreme deepest;
      for (std::size_t p = 0; p < state.n_patches(); ++p)
        for (const grid::Edge &edge : state[p].patch.edges)
          for (const grid::EdgeNode &node : edge.nodes)
            if (!edge.boundary->condition->is_closed() && !edge.boundary->is_rim &&
                !state[p].is_wet(node.i, node.j) && node.place.depth > deepest.value)
              deepest = {node.place.depth, node.place};
      if (deepest = grid::largest_of_ranks(deepest); deepest.value > state.grid.flood_depth)
        log.warn(concat(state.grid.problem.bathymetry->origin_of_sea_places().prefix(),
                        "dry ground below the sea lies on an open boundary at ",
                        state.grid.problem.domain.surface.describe(deepest.place.coordinates),
                        ", and will fill from there."));
    }

    /// Zero where the water is still, because there is then no current whose decay could be too slow.
    double drag_rate(const state::PatchState &water, const NodeView<const Real> &rates, const int i,
                     const int j)
    {
      if (!rates || water.speed_squared(i, j) == 0 || !water.mask.is_smooth(i, j))
        return 0;
      const double h = water.flow_depth(i, j);
      return rates(damping::linear, i, j) +
             std::sqrt(water.speed_squared(i, j)) / h *
               (rates(damping::quadratic, i, j) + rates(damping::manning, i, j) / std::cbrt(h));
    }
  }

  void warn_of_implausible_set_up(const stepping::Level &level, Log &log)
  {
    const grid::Grid &grid = level.grid;
    const Problem &problem = grid.problem;
    const bool is_watered = std::any_of(
      problem.forcings.begin(), problem.forcings.end(),
      [](const auto &forcing) { return dynamic_cast<const forcing::Inflow *>(forcing.get()) != nullptr; });
    if (const double wet_share = level.n_wet() / problem.domain.n_nodes();
        wet_share < 0.1 && !problem.is_nested() && problem.bathymetry->is_measured())
      log.warn(concat(problem.bathymetry->origin().prefix(), "only ", std::setprecision(2), 100 * wet_share,
                      " % of the mesh is water. If the file holds depths, set `Positive = down`."));
    else if (wet_share == 0 && !problem.is_nested() && !is_watered)
      log.warn(problem.bathymetry->origin().prefix() +
               "all ground is dry at the start. If that is not meant: depth is positive down.");

    if (!problem.bathymetry->sea_places().empty())
      warn_of_polder_on_open_boundary(level.state(), log);

    const double shortening = level.cfl() * level.unit_step() / level.longest_step();
    if (shortening > 20 && !problem.settings.time_step)
      log.warn(problem.tracers.empty()
                 ? concat("Rotation or a sponge makes the time step ", std::round(shortening),
                          " times shorter than the waves do. A sponge's `Width` is in metres, and f in 1/s.")
                 : concat("A tracer, rotation or a sponge makes the time step ", std::round(shortening),
                          " times shorter than the waves do. `Diffusivity` is in m^2/s, `Decay` and f in "
                          "1/s, and a sponge's `Width` in metres."));

    // The current of a hot start is already in balance with a drag.
    if (is_hot_start(problem))
      return;
    const auto rate_of_drag = [&](const state::PatchState &water, const int i, const int j)
    { return drag_rate(water, level.forcing(grid.local_index[water.patch.tile_index]).damping, i, j); };
    if (const state::Extreme drag = largest(level.state(), rate_of_drag);
        drag.value * level.longest_step() > 2)
      log.warn(concat("At ", problem.domain.surface.describe(drag.place.coordinates),
                      " the drag stops the initial current in ", std::setprecision(3), 1 / drag.value,
                      " s, but it cannot act faster than the time step of ", level.longest_step(),
                      " s. Set a shorter `Time step` if that start matters."));
  }
}
