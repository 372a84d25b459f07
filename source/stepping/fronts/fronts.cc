#include <rswe/kernel/instruction_set.h>
#include <rswe/state/diagnostics.h>
#include <rswe/stepping/fronts/fronts.h>

namespace rswe::stepping
{
  namespace
  {
    template <typename T>
    std::array<NodeView<const T>, mesh::n_sides> twins_of(const grid::HaloExchange<T> &exchange,
                                                          const std::size_t p)
    {
      return {exchange.twins(p, 0), exchange.twins(p, 1), exchange.twins(p, 2), exchange.twins(p, 3)};
    }

    bool adds_water(const Problem &problem)
    {
      return problem.flow_source != nullptr ||
             std::any_of(problem.forcings.begin(), problem.forcings.end(),
                         [](const auto &forcing) { return forcing->adds_water(); });
    }

    bool may_have_stress(const Problem &problem)
    {
      return std::any_of(problem.forcings.begin(), problem.forcings.end(),
                         [](const auto &forcing) {
                           return forcing->parts().source && !forcing->parts().damping &&
                                  !forcing->adds_water();
                         });
    }

    /// Collective. Whether the tangents of any node differ from those of its neighbours by more than
    /// round-off.
    bool has_changing_tangents(const grid::Grid &grid)
    {
      const double round_off = grid.problem.precision() == Precision::floats ? 3e-7 : 1e-12;
      bool is_found = false;
      for (const auto &patch : grid.patches)
        patch->for_each_active(
          [&](const int i, const int j)
          {
            for (int c = 0; c < dual_basis::count && !is_found; ++c)
            {
              const double own = patch->duals(c, i, j),
                           slack = round_off * std::sqrt(patch->geometry(
                                                 c < dual_basis::r ? geometry::g_qq : geometry::g_rr, i, j));
              for (const auto &[a, b] : {std::pair(i + 1, j), {i, j + 1}})
                is_found = is_found || (patch->outer.contains(a, b) && !patch->is_land(a, b) &&
                                        std::abs(patch->duals(c, a, b) - own) > slack);
            }
          });
      return parallel::max(is_found ? 1 : 0) > 0;
    }

    /// Dry ground sets no limit on the step, but water that arrives later must not be stepped over. So the
    /// step is never longer than a shallow layer would allow.
    double least_wave_rate(const grid::Grid &grid)
    {
      const double depth = std::min(0.01 / grid.inverse_least_spacing, 0.1);
      return std::sqrt(grid.problem.context.gravity * depth) * grid.inverse_least_spacing;
    }
  }

  Fronts::Fronts(state::GridState &state, std::vector<std::optional<PatchTerms>> &terms,
                 Operator<Real> &sweeps)
    : state(state),
      terms(terms),
      sweeps(sweeps),
      functions(
        kernel::front_functions(state.grid.problem.settings.instruction_set, state.grid.problem.precision())),
      has_rain(adds_water(state.grid.problem)),
      has_wind(may_have_stress(state.grid.problem)),
      patches(state.n_patches()),
      sign_exchange(state.grid, 1, 1, true),
      role_exchange(state.grid, 1, sbp::difference_order(state.grid.problem.domain.order), true),
      withheld_exchange(state.grid, 1, 1, true)
  {
    const bool is_curved = has_changing_tangents(state.grid);
    parallel::agree(
      [&]
      {
        parallel::for_each(patches.size(),
                           [&](const std::size_t p) {
                             patches[p].emplace(state[p], *terms[p], sweeps.view(p), state.grid, is_curved);
                           });
      });
    for (std::optional<OfPatch> &patch : patches)
    {
      signs.push_back(patch->marks.signs.view());
      roles.push_back(patch->marks.roles.view());
      withheld.push_back(patch->pass.withheld.view());
    }
  }

  Operator<Real>::Result Fronts::take_stage(const TimeMethod &method, const TimeMethod::Stage &stage,
                                            const double dt, Operator<Real>::Rider *rider)
  {
    const FrontPass::Stage euler = {state.progress.time + stage.c * dt, method.euler_step.value() * dt,
                                    stage.weight_of_start, &stage == &method.stages.front()};
    find_fluxes(euler);

    // The sweep neither keeps the peaks nor surveys the state, since it does not see all of the water.
    return sweeps.apply(
      {euler.time, stage.a, stage.b, dt, stage.keeps, dt},
      [&](const std::size_t p) { return patches[p]->pass.apply(euler, twins_of(withheld_exchange, p)); },
      rider);
  }

  void Fronts::find_fluxes(const FrontPass::Stage &stage)
  {
    sweeps.for_each_with_halo(
      [&](const std::size_t p)
      {
        terms[p]->forcing.update(stage.time, roles[p]);
        patches[p]->pass.find_fluxes(stage, sweeps.lines(p));
      });
    withheld_exchange(withheld);
  }

  void Fronts::look_at_fluxes(const double delta)
  {
    find_fluxes({state.progress.time, delta, 0, false});
    for (std::size_t p = 0; p < patches.size(); ++p)
      patches[p]->pass.limit(twins_of(withheld_exchange, p));
  }

  double Fronts::energy_gain() const
  {
    double sum = 0;
    for (const std::optional<OfPatch> &patch : patches)
      sum += patch->pass.energy_gain;
    return sum;
  }

  kernel::FloodView Fronts::view_of(const std::size_t p)
  {
    const grid::Grid &grid = state.grid;
    return {state[p].array(state::Array::swept),
            state[p].patch.duals.view(),
            roles[p],
            signs[p],
            {},
            state[p].array(state::Array::peaks),
            state[p].dissipation.view(),
            grid.dissipation,
            grid.dry_depth,
            grid.flood_depth,
            has_wind ? grid.wind_fade_depth : 0,
            state.progress.time};
  }

  kernel::FloodSurvey Fronts::survey(const Backup *before)
  {
    sweeps.for_each_with_halo(
      [&](const std::size_t p)
      {
        kernel::FloodView flood = view_of(p);
        if (before != nullptr)
          flood.earlier = before->swept(p);
        else
          patches[p]->marks.forget_reach();
        patches[p]->survey =
          functions.find_signs(sweeps.view(p), flood, kernel::scratch_of_thread<Real>(flood.state.precision));
      });

    enum : std::size_t
    {
      wave_rate,
      elevation,
      is_lost,
      has_drained
    };
    std::vector<double> largest = {least_wave_rate(state.grid), 0, 0, 0};
    double n_wet = 0;
    for (const std::optional<OfPatch> &patch : patches)
    {
      const kernel::FloodSurvey &found = patch->survey;
      largest = {std::max(largest[wave_rate], found.wave_rate),
                 std::max(largest[elevation], found.largest_elevation),
                 found.is_finite ? largest[is_lost] : 1, found.has_drained ? 1 : largest[has_drained]};
      n_wet += found.n_wet;
    }
    parallel::max(largest);
    return {largest[wave_rate], largest[elevation], parallel::sum(n_wet), largest[is_lost] == 0,
            largest[has_drained] > 0};
  }

  void Fronts::mark_rain(const std::size_t p)
  {
    PatchForcing &forcing = terms[p]->forcing;
    if (!forcing.source)
      return;
    for (const auto &[i, j] : forcing.under_inflows)
      patches[p]->marks.add_role(i, j, kernel::role::near_water);
    forcing.update_water(state.progress.time, roles[p]);
    state[p].patch.for_each_active(
      [&](const int i, const int j)
      {
        if (forcing.source(source::mass, i, j) > 0)
          patches[p]->marks.add_role(i, j, kernel::role::near_water);
      });
  }

  void Fronts::follow_state()
  {
    if (has_rain)
      parallel::agree([&]
                      { parallel::for_each(patches.size(), [&](const std::size_t p) { mark_rain(p); }); });

    sign_exchange(signs);
    parallel::for_each(patches.size(), [&](const std::size_t p)
                       { patches[p]->marks.find_roles(twins_of(sign_exchange, p)); });
    role_exchange(roles);

    const auto follow_roles = [&](const std::size_t p)
    {
      if (const FrontMarks::Twins twins = twins_of(role_exchange, p); patches[p]->marks.find_reach(twins))
      {
        state[p].mask.rebuild(roles[p], kernel::role::front);
        sweeps.refresh_view(p);
        patches[p]->pass.rebuild(twins);
      }
      const kernel::FloodView flood = view_of(p);
      functions.record_peaks(sweeps.view(p), flood);
      if (state.grid.dissipation > 0)
        functions.set_dissipation(sweeps.view(p), flood,
                                  kernel::scratch_of_thread<Real>(flood.state.precision));
    };
    parallel::for_each(patches.size(), follow_roles);
  }

  void Fronts::add_drained_nodes()
  {
    for (std::optional<OfPatch> &patch : patches)
      if (patch->survey.has_drained)
        patch->marks.make_fronts_of_drained();
  }

  void Fronts::add_fronts(const std::function<bool(const grid::Patch &, int, int)> &is_front)
  {
    for (std::size_t p = 0; p < patches.size(); ++p)
      state[p].patch.for_each_active(
        [&](const int i, const int j)
        {
          if (is_front(state[p].patch, i, j))
            patches[p]->marks.add_role(i, j, kernel::role::front);
        });
  }

  void Fronts::clear_added_fronts()
  {
    for (std::optional<OfPatch> &patch : patches)
      patch->marks.clear_extra_roles();
  }

  double Fronts::n_wet_fronts() const
  {
    double count = 0;
    for (std::size_t p = 0; p < patches.size(); ++p)
      patches[p]->pass.band().for_each_cell(kernel::band_cell::is_front, [&](const FrontBand::Node &node)
                                            { count += state[p].is_wet(node.i, node.j) ? 1 : 0; });
    return parallel::sum(count);
  }
}
