#include <rswe/state/diagnostics.h>
#include <rswe/state/dissipation.h>
#include <rswe/state/grid_state.h>
#include <rswe/state/sea.h>
#include <rswe/state/shore_sampling.h>
#include <rswe/state/tracers.h>

namespace rswe::state
{
  namespace
  {
    /// Interpolation overshoots at a sharp edge, and this takes the samples of the tracers back into their
    /// ranges. Places without water keep their zeros.
    void keep_tracers_in_range(const GridState &state, const grid::Probes &probes,
                               std::vector<double> &samples)
    {
      const std::size_t first_column = first_tracer_column(state);
      for (std::size_t n = 0; n < state.progress.tracers.size(); ++n)
      {
        const TracerAccount &account = state.progress.tracers[n];
        const std::size_t column = first_column + n;
        for (std::size_t p = 0; p < probes.size(); ++p)
        {
          const std::size_t per_place = samples.size() / probes.size();
          double *const own = &samples[per_place * p];
          if (probes.site(p) == grid::Probes::Site::water &&
              (!state.grid.problem.has_flooding() || own[per_place - 1] > 0))
            own[column] = std::clamp(own[column], account.lowest, account.highest);
        }
      }
    }
  }

  GridState::GridState(const grid::Grid &grid, std::vector<Variable> list)
    : grid(grid), variables(std::move(list)), patches(grid.patches.size())
  {
    parallel::agree(
      [&]
      {
        parallel::for_each(patches.size(), [&](const std::size_t p)
                           { patches[p].emplace(*grid.patches[p], variables, grid.dry_depth); });
      });
    if (!grid.problem.bathymetry->sea_places().empty())
      empty_all_but_the_sea(*this);
    progress.tracers.resize(grid.problem.tracers.size());
    for (std::size_t n = 0; n < progress.tracers.size(); ++n)
      start_tracer(*this, n);

    // With flooding, the fronts set the dissipation before each step.
    const auto complete = [&](const std::size_t p)
    {
      if (n_components(Array::peaks, variables) > 0)
        patches[p]->start_peaks();
      if (grid.dissipation > 0 && !grid.problem.has_flooding())
        set_dissipation(*patches[p], grid.dissipation);
    };
    parallel::agree([&] { parallel::for_each(patches.size(), complete); });
    progress.time = grid.problem.context.start_time;
    progress.wave_rate = fastest_wave(*this).value;
  }

  std::vector<NodeView<Real>> GridState::arrays(const Array which)
  {
    std::vector<NodeView<Real>> views;
    views.reserve(patches.size());
    for (std::optional<PatchState> &patch : patches)
      views.push_back(patch->array(which));
    return views;
  }

  void GridState::update_halos() const
  {
    for (const Array which : {Array::swept, Array::carried})
      if (const int count = n_components(which, variables); count > 0)
      {
        const int width = sbp::difference_order(grid.problem.domain.order);
        halo_exchanges.try_emplace(which, grid, count, width, false)
          .first->second(const_cast<GridState &>(*this).arrays(which));
      }
  }

  std::vector<std::string> GridState::column_names() const
  {
    std::vector<std::string> names;
    for (const Variable &variable : variables)
      if (variable.is_unknown())
        names.insert(names.end(), variable.column_names.begin(), variable.column_names.end());
    if (grid.problem.has_flooding())
      names.emplace_back("depth");
    return names;
  }

  std::vector<double> GridState::sample(const grid::Probes &probes) const
  {
    // A vector is interpolated as three components in space, which mean the same at every node.
    std::vector<const Variable *> unknowns;
    std::size_t n_values = 0;
    for (const Variable &variable : variables)
      if (variable.is_unknown())
      {
        unknowns.push_back(&variable);
        n_values += variable.is_vector ? 3 : 1;
      }

    const auto read = [&](const grid::Probes::LocalNode &node, double *values)
    {
      for (const Variable *variable : unknowns)
      {
        const auto component = [&](const int c)
        { return (*this)[node.patch].array(variable->array)(variable->first_component + c, node.i, node.j); };
        if (variable->is_vector)
        {
          const Vec3 u = component(0) * node.duals[0] + component(1) * node.duals[1];
          values = std::copy_n(std::array{u.x, u.y, u.z}.begin(), 3, values);
        }
        else
          *values++ = variable->is_buoyancy() ? (*this)[node.patch].buoyancy(node.i, node.j) : component(0);
      }
    };
    const std::vector<double> in_space = grid.problem.has_flooding()
                                           ? interpolate_with_shores(*this, probes, n_values, read)
                                           : probes.interpolate(n_values, read);

    std::vector<double> found;
    found.reserve(in_space.size());
    const double *next = in_space.data();
    for (std::size_t p = 0; p < probes.size(); ++p)
    {
      for (const Variable *variable : unknowns)
        if (variable->is_vector)
        {
          const Vec2 u = probes.frame(p).components({next[0], next[1], next[2]});
          found.insert(found.end(), {u.x, u.y});
          next += 3;
        }
        else
          found.push_back(*next++);
      if (grid.problem.has_flooding())
        found.push_back(*next++);
    }
    keep_tracers_in_range(*this, probes, found);
    return found;
  }

  bool has_any_flooding(const Grids &grids)
  {
    return std::any_of(grids.begin(), grids.end(),
                       [](const GridState *state) { return state->grid.problem.has_flooding(); });
  }
}
