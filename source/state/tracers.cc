#include <rswe/base/text.h>
#include <rswe/state/diagnostics.h>
#include <rswe/state/tracers.h>

#include <tuple>

namespace rswe::state
{
  namespace
  {
    /// Calls `visit(i, j, value)` with the @p field at each active node of the @p box.
    template <typename Visit>
    void for_each_value(const Field<double> &field, const double time, const grid::Patch &patch,
                        const Box &box, const Visit &visit)
    {
      const std::vector<mesh::NodeGeometry> nodes = patch.sample_geometry(box);
      box.for_each(
        [&](const int i, const int j)
        {
          if (!patch.is_land(i, j))
            visit(i, j, field.value({nodes[box.index(i, j)].coordinates, patch.rest_depth(i, j)}, time));
        });
    }

    /// The linear model needs no water above the bed, but a tracer does.
    void require_water(const Tracer &tracer, const PatchState &water, const int i, const int j)
    {
      const grid::Patch &patch = water.patch;
      if (patch.problem.is_linear() && patch.rest_depth(i, j) + water.elevation(i, j) <= 0)
        throw InputError(tracer.origin,
                         concat("no water holds the tracer at ",
                                patch.problem.domain.surface.describe(patch.coordinates(i, j)),
                                ", where the elevation is ", water.elevation(i, j), " and the depth at rest ",
                                patch.rest_depth(i, j)),
                         "Make the waves smaller, or use the nonlinear model with `Flooding`.");
    }

    /**
     * How far the peak at a node lies beyond its value, or zero if it is none. Along each line the parabola
     * through three nodes adds -slope^2 / (2 curvature). The slope of a peak between the nodes is at most
     * half of its curvature. Only a curvature that the neighbours share counts, so a step or a spike adds
     * nothing.
     */
    double rest_of_peak(const PatchState &water, const int tracer, const int i, const int j)
    {
      const NodeView<const Real> values = water.array(Array::carried);
      double rest = 0;
      for (int d = 0; d < 2; ++d)
      {
        if (std::min(wet_nodes_towards(water, i, j, 2 * d, 2), wet_nodes_towards(water, i, j, 2 * d + 1, 2)) <
            2)
          continue;
        const auto value = [&](const int k) { return values(tracer, i + (1 - d) * k, j + d * k); };
        const auto curvature = [&](const int k) { return value(k - 1) - 2 * value(k) + value(k + 1); };
        const double slope = 0.5 * (value(1) - value(-1));
        if (std::abs(slope) > 0.5001 * std::abs(curvature(0)))
          return 0;
        if (const double least = 0.5 * curvature(0) * curvature(0);
            curvature(-1) * curvature(0) > least && curvature(1) * curvature(0) > least)
          rest -= slope * slope / (2 * curvature(0));
      }
      return rest;
    }

    /// The least and the largest of `value(water, i, j)` in the water, or on the ground if all of that is
    /// dry.
    template <typename Value>
    std::pair<double, double> extremes_in_water(const GridState &state, const Value &value)
    {
      const auto among = [&](const bool only_wet, const double sign)
      {
        return largest(state, [&](const PatchState &water, const int i, const int j)
                       { return only_wet && !water.is_wet(i, j) ? -HUGE_VAL : sign * value(water, i, j); })
          .value;
      };
      const double highest_wet = among(true, 1);
      const bool has_water = !std::isinf(highest_wet);
      return {0 - among(has_water, -1), has_water ? highest_wet : among(false, 1)};
    }

    /// A smooth peak lies between the nodes, and a node that it passes over must be allowed its height. So
    /// this widens the range to the tops of parabolas through the nodes, but not to another sign.
    void allow_for_smooth_peaks(const GridState &state, const int tracer, TracerAccount &range)
    {
      // The parabolas along two lines do not quite reach the top of a peak that is skewed.
      constexpr double margin = 1.25;
      const auto [bottom, top] = extremes_in_water(
        state, [&](const PatchState &water, const int i, const int j)
        { return water.array(Array::carried)(tracer, i, j) + margin * rest_of_peak(water, tracer, i, j); });
      range.lowest = std::clamp(bottom, range.lowest < 0 ? -HUGE_VAL : 0, range.lowest);
      range.highest = std::clamp(top, range.highest, range.highest > 0 ? HUGE_VAL : 0);
    }

    std::vector<double> sum_contents(const Grids &grids, const bool only_uncovered)
    {
      const std::size_t n_tracers = grids.front()->grid.problem.tracers.size();
      if (n_tracers == 0)
        return {};
      // As for the volume, the extra digits let the budget close on large meshes.
      std::vector<long double> sums(n_tracers);
      for (const GridState *state : grids)
      {
        std::vector<std::vector<long double>> parts(state->n_patches(), std::vector<long double>(n_tracers));
        const auto sum_patch = [&](const std::size_t p)
        {
          const PatchState &water = (*state)[p];
          const NodeView<const Real> carried = water.array(Array::carried);
          water.patch.for_each_active(
            [&](const int i, const int j)
            {
              const double volume = (only_uncovered ? water.own_share(i, j) : 1) * water.patch.area(i, j) *
                                    (water.patch.rest_depth(i, j) + water.elevation(i, j));
              for (std::size_t n = 0; n < n_tracers; ++n)
                parts[p][n] += volume * carried(static_cast<int>(n), i, j);
            });
        };
        parallel::for_each(parts.size(), sum_patch);
        for (const std::vector<long double> &part : parts)
          std::transform(part.begin(), part.end(), sums.begin(), sums.begin(), std::plus());
      }
      std::vector<double> contents(sums.begin(), sums.end());
      parallel::sum(contents);
      return contents;
    }
  }

  std::size_t first_tracer_column(const GridState &state)
  {
    if (state.grid.problem.tracers.empty())
      return 0;
    const std::vector<std::string> names = state.column_names();
    return std::find(names.begin(), names.end(), state.grid.problem.tracers.front().name) - names.begin();
  }

  int wet_nodes_towards(const PatchState &water, const int i, const int j, const int side, const int reach)
  {
    const int d = mesh::normal_direction(side), sign = mesh::outward_sign(side);
    for (int k = 1; k <= reach; ++k)
      if (const int a = i + (1 - d) * sign * k, b = j + d * sign * k;
          !water.patch.outer.contains(a, b) || water.patch.is_land(a, b) || !water.is_wet(a, b))
        return k - 1;
    return reach;
  }

  std::pair<double, double> tracer_extremes(const GridState &state, const std::size_t tracer)
  {
    return extremes_in_water(state, [&](const PatchState &water, const int i, const int j)
                             { return water.array(Array::carried)(static_cast<int>(tracer), i, j); });
  }

  void start_tracer(GridState &state, const std::size_t tracer)
  {
    const Problem &problem = state.grid.problem;
    const auto start_patch = [&](const std::size_t p)
    {
      PatchState &water = state[p];
      for_each_value(*problem.tracers[tracer].initial, problem.context.start_time, water.patch,
                     water.patch.outer,
                     [&](const int i, const int j, const double value)
                     { water.array(Array::carried).set(static_cast<int>(tracer), i, j, value + 0.); });
      water.patch.for_each_active([&](const int i, const int j)
                                  { require_water(problem.tracers[tracer], water, i, j); });
    };
    parallel::agree([&] { parallel::for_each(state.n_patches(), start_patch); });
    open_tracer_account(state, tracer);
  }

  void open_tracer_account(GridState &state, const std::size_t tracer)
  {
    const int component = static_cast<int>(tracer);
    TracerAccount &account = state.progress.tracers[tracer] = {};
    std::tie(account.lowest, account.highest) = tracer_extremes(state, tracer);
    for (std::size_t p = 0; p < state.n_patches(); ++p)
      state[p].patch.outer.for_each(
        [&, carried = state[p].array(Array::carried)](const int i, const int j)
        {
          if (!state[p].patch.is_land(i, j))
            carried.set(component, i, j,
                        std::clamp(carried(component, i, j), account.lowest, account.highest));
        });
    allow_for_smooth_peaks(state, component, account);
  }

  std::vector<double> tracer_contents(const GridState &state)
  {
    return sum_contents({&state}, false);
  }

  std::vector<double> tracer_contents(const Grids &grids)
  {
    return sum_contents(grids, true);
  }

  TracerError measure_tracer_error(const Grids &grids, const std::size_t tracer, const Field<double> &exact)
  {
    double area = 0, squares = 0, worst = 0;
    const auto add_patch = [&](const GridState &state, const PatchState &water)
    {
      for_each_value(exact, state.progress.time, water.patch, water.patch.inner,
                     [&](const int i, const int j, const double expected)
                     {
                       // As with the velocity, a film does not count.
                       const double own_area = water.own_share(i, j) * water.patch.area(i, j);
                       if (own_area == 0 || water.flow_depth(i, j) <= state.grid.flood_depth)
                         return;
                       const double error =
                         water.array(Array::carried)(static_cast<int>(tracer), i, j) - expected;
                       area += own_area;
                       squares += own_area * error * error;
                       worst = std::max(worst, std::abs(error));
                     });
    };
    parallel::agree(
      [&]
      {
        for (const GridState *state : grids)
          for (std::size_t p = 0; p < state->n_patches(); ++p)
            add_patch(*state, (*state)[p]);
      });
    area = parallel::sum(area);
    squares = parallel::sum(squares);
    return {area > 0 ? std::sqrt(squares / area) : 0, parallel::max(worst)};
  }
}
