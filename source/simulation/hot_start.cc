#include <rswe/base/parallel.h>
#include <rswe/base/text.h>
#include <rswe/simulation/earlier_run.h>
#include <rswe/simulation/hot_start.h>
#include <rswe/state/diagnostics.h>
#include <rswe/state/filling.h>
#include <rswe/state/tracers.h>

#include <iomanip>

namespace rswe
{
  namespace
  {
    using StoredGrid = restart::Checkpoint::Contents::Grid;

    /// Values for the inner nodes of a patch. Land has zeros.
    using OnPatch = std::vector<equations::Unknowns<double>>;

    OnPatch unknowns_of(const flow::Interface &flow, const double time, const grid::Patch &patch)
    {
      const std::vector<mesh::NodeGeometry> nodes = patch.sample_geometry(patch.inner);
      std::vector<Place> places;
      patch.for_each_active(
        [&](const int i, const int j) {
          places.push_back({nodes[patch.inner.index(i, j)].coordinates, patch.rest_depth(i, j)});
        });
      std::vector<State> values(places.size());
      flow.sampler(places)->evaluate(time, 0, values.size(), values.data());

      OnPatch unknowns(nodes.size());
      auto value = values.begin();
      patch.for_each_active(
        [&](const int i, const int j)
        {
          const Vec2 u = nodes[patch.inner.index(i, j)].basis.covariant(value->velocity);
          unknowns[patch.inner.index(i, j)] = {value++->elevation, {u.x, u.y}};
        });
      return unknowns;
    }

    /// Collective.
    std::vector<OnPatch> unknowns_of(const flow::Interface &flow, const double time, const grid::Grid &grid)
    {
      std::vector<OnPatch> values(grid.patches.size());
      parallel::agree(
        [&]
        {
          parallel::for_each(values.size(), [&](const std::size_t p)
                             { values[p] = unknowns_of(flow, time, *grid.patches[p]); });
        });
      return values;
    }

    /// Collective. Only an earthquake lifts dry ground.
    void add_flow(const flow::Interface &flow, state::GridState &state)
    {
      const std::vector<OnPatch> values =
        unknowns_of(flow, state.grid.problem.context.start_time, state.grid);
      for (std::size_t p = 0; p < state.n_patches(); ++p)
        state[p].patch.for_each_active(
          [&, swept = state[p].array(state::Array::swept)](const int i, const int j)
          {
            if (!flow.moves_bed() && !state[p].is_wet(i, j))
              return;
            const auto &[elevation, u] = values[p][state[p].patch.inner.index(i, j)];
            const double buoyancy = state[p].buoyancy(i, j);
            swept.add(unknown::eta, i, j, elevation);
            if (state.grid.problem.is_thermal())
              state[p].set_buoyancy(i, j, buoyancy);
            swept.add(unknown::u_q, i, j, u.q);
            swept.add(unknown::u_r, i, j, u.r);
          });
    }

    /// Takes one grid from its earlier state to the start of this run.
    class StartingGrid
    {
    public:
      /// Collective. Finds its stored state, which only a grid that is new may lack.
      StartingGrid(const EarlierRun &earlier, stepping::Level &level)
        : earlier(earlier), level(level), problem(level.problem)
      {
        find_stored_grid();
      }

      /// Which grid of the checkpoint it is.
      std::optional<std::size_t> number;

      /// Whether its state is exactly the stored one.
      bool is_unchanged() const { return number && earlier.added() == nullptr && !switches_flooding(); }

      /// Collective. An earthquake is added here, because with flooding it has already moved the bed.
      void take_state(const state::GridState *parent)
      {
        level.change_state(
          [&](state::GridState &state)
          {
            const bool has_gaps = !number || (problem.has_flooding() && switches_flooding());
            stepping::Backup at_rest;
            if (has_gaps)
              at_rest.take(state);

            state::ParentsWaters of_parent;
            if (number)
              restart::Checkpoint::read_unknowns(earlier.file, *number, state);
            else
              of_parent = state::fill_from_parent(*parent, state);
            if (number && has_gaps)
              mark_former_land(state);
            if (number && has_earthquake())
              add_flow(*earlier.added(), state);

            if (has_gaps)
            {
              std::vector<NodeView<const Real>> views;
              for (std::size_t p = 0; p < state.n_patches(); ++p)
                views.push_back(at_rest.swept(p));
              fill_gaps(state, views, of_parent);
            }
            settle(state);
            if (!problem.tracers.empty())
              state.update_halos();
            for (std::size_t n = 0; n < problem.tracers.size(); ++n)
              complete_tracer(state, n);
          });
      }

      /// Collective. Any other flow is added only now, so that a new grid has it at its own resolution.
      void complete(const bool keeps_wave_rate)
      {
        level.start_from(
          [&](state::GridState &state)
          {
            if (earlier.added() != nullptr && !has_earthquake())
            {
              add_flow(*earlier.added(), state);
              settle(state);
            }
            // With the stored count and rate, the next step is the one that the earlier run would have taken.
            state.progress.steps = number ? stored().progress.steps : 0;
            state.progress.wave_rate =
              keeps_wave_rate ? stored().progress.wave_rate : fastest_wave(state).value;
          });
      }

    private:
      const StoredGrid &stored() const { return earlier.contents.grids.at(number.value_or(0)); }
      bool switches_flooding() const { return stored().has_flooding != problem.has_flooding(); }
      bool has_earthquake() const { return earlier.added() != nullptr && earlier.added()->moves_bed(); }

      restart::Fingerprint fingerprint_of_earlier_bed() const
      {
        const grid::Grid &grid = level.grid;
        if (!problem.has_flooding() || !has_earthquake())
          return restart::Fingerprint(grid);
        const std::vector<double> times = earlier.added()->times_of_motion();
        const std::vector<OnPatch> uplift =
          unknowns_of(*earlier.added(), times.empty() ? problem.context.start_time : times.back(), grid);
        return restart::Fingerprint(grid, [&](const std::size_t p, const int i, const int j)
                                    { return uplift[p][grid.patches[p]->inner.index(i, j)].elevation; });
      }

      void find_stored_grid()
      {
        const restart::Fingerprint of_mesh = restart::Fingerprint::of_mesh(level.grid);
        const restart::Fingerprint of_bed = fingerprint_of_earlier_bed();

        const std::vector<StoredGrid> &grids = earlier.contents.grids;
        for (std::size_t n = 0; n < grids.size(); ++n)
          if ((n > 0) == problem.is_nested() && grids[n].n_nodes == problem.domain.n_nodes() &&
              (grids[n].mesh.empty() ? of_bed.has_same_bed(grids[n].fingerprint)
                                     : of_mesh.has_same_bed(grids[n].mesh)))
            number = n;

        const std::string in_grid =
          problem.is_nested() ? " in the grid `" + excerpt(problem.grid_name) + "`" : "";
        const std::string as_new =
          problem.is_nested() ? " Under another name, the grid would start from its parent." : "";
        if (!number && (!problem.is_nested() || earlier.had_grid(problem.grid_name)))
        {
          if (grids.front().mesh.empty())
            throw InputError(
              earlier.origin, "the checkpoint is of another mesh, coast or bathymetry" + in_grid,
              "Use the same. If `Flooding` or an earthquake is the cause, first resume the earlier "
              "run for a step, since this release stores more." +
                as_new);
          throw InputError(earlier.origin, "the checkpoint is of another mesh" + in_grid,
                           "Use the same mesh, or record the earlier run's `Nest region` and start from that "
                           "with `Type = nest`." +
                             as_new);
        }
        // Flooding has its own coast and its own least depth.
        if (number && !switches_flooding() && !of_bed.has_same_bed(stored().fingerprint))
          throw InputError(earlier.origin, "the checkpoint is of another bathymetry or coast" + in_grid,
                           "Use the `Bathymetry` of the earlier run." + as_new);
      }

      /// Collective. A tracer that the earlier run had not starts from its initial values.
      void complete_tracer(state::GridState &state, const std::size_t n) const
      {
        const auto found = stored().tracers.find(problem.tracers[n].name);
        if (found == stored().tracers.end())
          return start_tracer(state, n);
        if (!number || switches_flooding())
        {
          fill_gaps_of_tracer(state, n);
          return open_tracer_account(state, n);
        }
        // With the stored range, the next step is the one that the earlier run would have taken.
        state.progress.tracers[n].lowest = found->second.lowest;
        state.progress.tracers[n].highest = found->second.highest;
      }

      /// A checkpoint has zeros on land.
      static void mark_former_land(state::GridState &state)
      {
        for (std::size_t p = 0; p < state.n_patches(); ++p)
          state[p].patch.for_each_active(
            [&](const int i, const int j)
            {
              if (const auto [elevation, u] = state[p].unknowns(i, j); elevation == 0 && u.q == 0 && u.r == 0)
                state[p].array(state::Array::swept).set(unknown::eta, i, j, NAN);
            });
      }

      /// Collective. Empties the nodes that have become dry, or refuses them if there is no flooding.
      void settle(state::GridState &state) const
      {
        const auto settle_node = [&](state::PatchState &water, const int i, const int j)
        {
          const auto [elevation, u] = water.unknowns(i, j);
          const bool is_finite = std::isfinite(elevation + u.q + u.r);
          if (is_finite && water.is_wet(i, j))
            return;
          if (!is_finite || !problem.has_flooding())
            throw InputError(
              earlier.origin,
              concat("the hot start has the elevation ", elevation, " at ",
                     problem.domain.surface.describe(water.patch.coordinates(i, j)), ", where the water is ",
                     water.patch.rest_depth(i, j), " deep"),
              "The state must be finite, and nothing may be dry without `Equations/Flooding`.");
          if (!is_unchanged())
            water.empty(i, j);
        };
        parallel::agree(
          [&]
          {
            for (std::size_t p = 0; p < state.n_patches(); ++p)
              state[p].patch.for_each_active([&](const int i, const int j) { settle_node(state[p], i, j); });
          });
      }

      const EarlierRun &earlier;
      stepping::Level &level;
      const Problem &problem;
    };
  }

  void apply_hot_start(const Case &setup, stepping::Hierarchy &hierarchy)
  {
    if (!setup.earlier_run)
      return;
    const EarlierRun &earlier = *setup.earlier_run;
    Log &log = setup.parameters().log();
    log.info(concat("Hot start at t = ", std::setprecision(9), setup.problem.context.start_time, " from ",
                    earlier.file));

    for (const Tracer &tracer : setup.problem.tracers)
      log.info("Tracer " + tracer.name +
               (earlier.contents.grids.front().tracers.count(tracer.name) > 0
                  ? " goes on from the checkpoint"
                  : " is new, and starts from its `Initial`"));

    std::vector<StartingGrid> grids;
    for (std::size_t n = 0; n < hierarchy.size(); ++n)
    {
      grids.emplace_back(earlier, hierarchy[n])
        .take_state(n == 0 ? nullptr : &hierarchy[setup.nested[n - 1]->parent].state());
      if (!grids[n].number)
        log.info("Grid " + excerpt(hierarchy[n].problem.grid_name) + " is new, and starts from its parent");
    }

    const bool has_same_equations = earlier.has_same_equations(setup.parameters());
    for (std::size_t n = 0; n < hierarchy.size(); ++n)
    {
      grids[n].complete(grids[n].is_unchanged() && has_same_equations);
      if (n == 0)
        continue;
      if (const std::optional<std::size_t> number = grids[n].number;
          number && grids[n].is_unchanged() && grids[setup.nested[n - 1]->parent].is_unchanged() &&
          earlier.shift == 0)
        hierarchy.restore_rim(n, earlier.contents.memory, *number);
      else
        hierarchy.restart_rim(n);
    }
  }
}
