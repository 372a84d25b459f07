#include <rswe/base/parallel.h>
#include <rswe/state/filling.h>
#include <rswe/state/tracers.h>

namespace rswe::state
{
  namespace
  {
    struct Gap
    {
      std::size_t patch;
      int i;
      int j;
      double level = NAN;
    };

    /// The mean of a component over the neighbours that have one, or NaN.
    double mean_around(const PatchState &water, const Array array, const int component, const int i,
                       const int j)
    {
      const NodeView<const Real> values = water.array(array);
      double sum = 0, count = 0;
      for (const auto &[a, b] : {std::pair(i - 1, j), {i + 1, j}, {i, j - 1}, {i, j + 1}})
        if (water.patch.outer.contains(a, b) && !water.patch.is_land(a, b) &&
            !std::isnan(values(component, a, b)))
        {
          sum += values(component, a, b);
          ++count;
        }
      return count > 0 ? sum / count : NAN;
    }

    /// Each round reaches one node further. It reads only what the round before has written, so the cut does
    /// not matter.
    void spread(GridState &state, const Array array, const int component, std::vector<Gap> gaps)
    {
      for (bool has_spread = true; parallel::max(has_spread ? 1. : 0.) > 0;)
      {
        state.update_halos();
        for (Gap &gap : gaps)
          gap.level = mean_around(state[gap.patch], array, component, gap.i, gap.j);
        const auto reached =
          std::partition(gaps.begin(), gaps.end(), [](const Gap &gap) { return std::isnan(gap.level); });
        for (auto gap = reached; gap != gaps.end(); ++gap)
          state[gap->patch].array(array).set(component, gap->i, gap->j, gap->level);
        has_spread = reached != gaps.end();
        gaps.erase(reached, gaps.end());
      }
    }
  }

  ParentsWaters fill_from_parent(const GridState &parent, GridState &child)
  {
    const grid::Grid &grid = child.grid;
    const std::size_t n_columns = parent.column_names().size();
    const std::size_t n_tracers = grid.problem.tracers.size(), first_tracer = first_tracer_column(parent);
    ParentsWaters of_parent(child.n_patches());
    // All ranks must ask for the same places, so a tile at a time keeps the lists short.
    for (std::size_t t = 0; t < grid.layout.tiles.size(); ++t)
    {
      const grid::Tile &tile = grid.layout.tiles[t];
      if (tile.owner < 0)
        continue;
      const std::vector<mesh::NodeGeometry> nodes =
        mesh::sample_geometry(grid.problem.domain, tile.block, tile.box);
      std::vector<Vec2> places;
      places.reserve(nodes.size());
      for (const mesh::NodeGeometry &node : nodes)
        places.push_back(node.coordinates);
      const grid::Probes probes(parent.grid, places);
      const std::vector<double> values = parent.sample(probes);
      if (grid.local_index[t] < 0)
        continue;

      PatchState &water = child[grid.local_index[t]];
      const NodeView<Real> swept = water.array(Array::swept);
      std::vector<ParentsWater> &known = of_parent[grid.local_index[t]];
      known.resize(nodes.size());
      water.patch.for_each_active(
        [&](const int i, const int j)
        {
          const std::size_t n = water.patch.inner.index(i, j);
          const double *const own = &values[n_columns * n];
          const double level = grid.problem.is_linear() ? 0 : own[0];
          const double depth = water.patch.rest_depth(i, j) + level,
                       parents_depth = parent.grid.problem.has_flooding() ? own[n_columns - 1]
                                                                          : probes.rest_depth(n) + level;
          // As on a rim, a film on the parent's hillside must not fill a gully that only the child has, and
          // where the child is deeper it keeps the parent's transport.
          const bool has_water =
            probes.site(n) == grid::Probes::Site::water && parents_depth > 0.1 * std::max(depth, 0.);
          const Vec2 u = has_water ? nodes[n].basis.covariant(parents_depth / std::max(depth, parents_depth) *
                                                              Vec2{own[1], own[2]})
                                   : Vec2();
          swept.set(unknown::eta, i, j, has_water ? own[0] : NAN);
          swept.set(unknown::u_q, i, j, u.x + 0.);
          swept.set(unknown::u_r, i, j, u.y + 0.);
          for (std::size_t t = 0; t < n_tracers; ++t)
            water.array(Array::carried)
              .set(static_cast<int>(t), i, j, has_water ? own[first_tracer + t] : NAN);
          if (parent.grid.problem.has_flooding() && probes.site(n) == grid::Probes::Site::water)
            known[n] = {own[0], parents_depth};
        });
    }
    return of_parent;
  }

  void fill_gaps(GridState &state, const std::vector<NodeView<const Real>> &at_rest,
                 const ParentsWaters &of_parent)
  {
    const auto set_elevation = [&](const Gap &node, const double elevation)
    { state[node.patch].array(Array::swept).set(unknown::eta, node.i, node.j, elevation); };

    // A film has the height of its hillside and not the level of the sea. So it counts as a gap while the
    // level spreads, and is then put back.
    std::vector<Gap> gaps, films, wet_at_rest;
    for (std::size_t p = 0; p < state.n_patches(); ++p)
      state[p].patch.for_each_active(
        [&](const int i, const int j)
        {
          const Gap node = {p, i, j, state[p].elevation(i, j)};
          if (!std::isnan(node.level) && state[p].flow_depth(i, j) > state.grid.flood_depth)
            return;
          (std::isnan(node.level) ? gaps : films).push_back(node);
          set_elevation(node, NAN);
          if (state[p].patch.rest_depth(i, j) + at_rest[p](unknown::eta, i, j) > state[p].dry_depth)
            wet_at_rest.push_back(node);
        });
    spread(state, Array::swept, unknown::eta, std::move(wet_at_rest));
    for (const Gap &film : films)
      set_elevation(film, film.level);

    for (const Gap &gap : gaps)
    {
      const grid::Patch &patch = state[gap.patch].patch;
      double elevation = state[gap.patch].elevation(gap.i, gap.j);
      if (std::isnan(elevation))
        elevation = at_rest[gap.patch](unknown::eta, gap.i, gap.j);
      const ParentsWater known =
        of_parent.empty() ? ParentsWater() : of_parent[gap.patch][patch.inner.index(gap.i, gap.j)];
      if (known.surface < elevation - state.grid.flood_depth)
        elevation = known.depth - patch.rest_depth(gap.i, gap.j);
      set_elevation(gap, elevation);
    }
  }

  void fill_gaps_of_tracer(GridState &state, const std::size_t tracer)
  {
    const int component = static_cast<int>(tracer);
    std::vector<Gap> gaps, wet;
    for (std::size_t p = 0; p < state.n_patches(); ++p)
      state[p].patch.for_each_active(
        [&](const int i, const int j)
        {
          if (!std::isnan(state[p].array(Array::carried)(component, i, j)))
            return;
          gaps.push_back({p, i, j});
          if (state[p].is_wet(i, j))
            wet.push_back(gaps.back());
        });
    spread(state, Array::carried, component, std::move(wet));

    const Problem &problem = state.grid.problem;
    const auto fill_the_rest = [&]
    {
      for (const Gap &gap : gaps)
      {
        const grid::Patch &patch = state[gap.patch].patch;
        if (const NodeView<Real> carried = state[gap.patch].array(Array::carried);
            std::isnan(carried(component, gap.i, gap.j)))
          carried.set(
            component, gap.i, gap.j,
            problem.tracers[tracer].initial->value(
              {patch.coordinates(gap.i, gap.j), patch.rest_depth(gap.i, gap.j)}, problem.context.start_time));
      }
    };
    parallel::agree(fill_the_rest);
    state.update_halos();
  }
}
