#include <rswe/base/text.h>
#include <rswe/state/diagnostics.h>
#include <rswe/stepping/fronts/fronts.h>
#include <rswe/stepping/tracers/tracers.h>

namespace rswe::stepping
{
  namespace
  {
    /**
     * Diffusion applies the derivative twice, so its limit follows from the square of the waves' safe CFL
     * number. A fixed time step that is longer is refused.
     */
    double longest_step_for_tracers(const grid::Grid &grid)
    {
      const Problem &problem = grid.problem;
      const double spacing =
        time_methods().front().safe_cfl.at(problem.domain.order / 2 - 1) / grid.inverse_least_spacing;
      double longest = HUGE_VAL;
      for (const Tracer &tracer : problem.tracers)
      {
        const double rate = tracer.decay + 4 * tracer.diffusivity / (spacing * spacing);
        if (const std::optional<double> &fixed = problem.settings.time_step; fixed && *fixed * rate > 1)
          throw InputError(tracer.origin,
                           concat("the diffusivity and the decay of the tracer `", tracer.name,
                                  "` allow a time step of at most ", 1 / rate, ", and it is ", *fixed),
                           "Shorten Discretization/Time step, or leave it empty.");
        longest = rate > 0 ? std::min(longest, 1 / rate) : longest;
      }
      return longest;
    }

    /**
     * Collective. The linear model's step knows only the speed of waves, but a tracer moves at H u / (H +
     * eta). Its filter is unstable if that takes it over more than two spacings in a step, along q and r
     * together.
     */
    void require_slow_current(const state::GridState &state, const double dt)
    {
      const auto spacings_per_second = [](const state::PatchState &water, const int i, const int j)
      {
        const equations::Pair<double> up = water.patch.node(i, j).contravariant(water.unknowns(i, j).u);
        const double rest_depth = water.patch.rest_depth(i, j);
        return (std::abs(up.q) + std::abs(up.r)) * rest_depth / (rest_depth + water.elevation(i, j));
      };
      if (const state::Extreme fastest = state::largest(state, spacings_per_second); fastest.value * dt > 2)
        throw RunError(concat("at t = ", state.progress.time, " the current at ",
                              state.grid.problem.domain.surface.describe(fastest.place.coordinates),
                              " outruns the waves of the linear model, and a tracer needs a time step below ",
                              2 / fastest.value),
                       "Use the nonlinear model, or lower Discretization/CFL.");
    }

    int halo_of_tracers(const Problem &problem)
    {
      return sbp::difference_order(problem.domain.order);
    }
  }

  Tracers::Tracers(state::GridState &state, const std::vector<std::optional<PatchTerms>> &terms,
                   Operator<Real> &sweeps, const Fronts *fronts)
    : state(state),
      problem(state.grid.problem),
      sweeps(sweeps),
      step_limit(longest_step_for_tracers(state.grid)),
      tracers(problem.tracers.size()),
      exchange(state.grid, static_cast<int>(tracers.size()), halo_of_tracers(problem), true),
      water_exchange(state.grid, equations::n_unknowns(problem.system()), halo_of_tracers(problem), false),
      jacobian_exchange(state.grid, 1, 0, true),
      ranges(state)
  {
    for (std::size_t t = 0; t < tracers.size(); ++t)
      if (problem.tracers[t].diffusivity > 0)
      {
        tracers[t].diffusion_exchange =
          std::make_unique<grid::HaloExchange<Real>>(state.grid, 2, halo_of_tracers(problem), true);
        diffuses = true;
      }
    parallel::agree([&] { make_passes(terms, fronts); });
    connect_twins();
  }

  void Tracers::make_passes(const std::vector<std::optional<PatchTerms>> &terms, const Fronts *fronts)
  {
    std::vector<TracerPass::Surroundings> around;
    for (std::size_t p = 0; p < state.n_patches(); ++p)
      around.push_back(
        {state[p], *terms[p], sweeps.view(p), fronts != nullptr ? &fronts->pass(p) : nullptr, {}});
    for (const grid::Link &link : state.grid.layout.links())
      if (link.is_interface && state.grid.layout.tiles[link.ours.tile].owner == parallel::rank())
        around[state.grid.local_index[link.ours.tile]].interfaces.push_back(link);

    for (std::size_t t = 0; t < tracers.size(); ++t)
    {
      tracers[t].passes = std::vector<std::optional<TracerPass>>(around.size());
      parallel::for_each(around.size(), [&](const std::size_t p)
                         { tracers[t].passes[p].emplace(static_cast<int>(t), around[p]); });
    }
  }

  void Tracers::connect_twins()
  {
    std::vector<NodeArray<double>> jacobians;
    std::vector<NodeView<double>> views;
    for (const auto &patch : state.grid.patches)
    {
      const NodeView<double> copy = views.emplace_back(jacobians.emplace_back(1, patch->inner).view());
      patch->inner.for_each([&](const int i, const int j) { copy(0, i, j) = patch->jacobian(i, j); });
    }
    jacobian_exchange(views);

    for (OfTracer &tracer : tracers)
      for (std::size_t p = 0; p < state.n_patches(); ++p)
        for (int side = 0; side < mesh::n_sides; ++side)
        {
          TwinLines &twins = tracer.passes[p]->twins;
          twins.values[side] = exchange.twins(p, side);
          twins.jacobians[side] = jacobian_exchange.twins(p, side);
          if (tracer.diffusion_exchange)
            twins.diffusion[side] = tracer.diffusion_exchange->twins(p, side);
        }
  }

  void Tracers::start_stage(const TimeMethod &method, const TimeMethod::Stage &stage, const double dt)
  {
    const bool is_first = &stage == &method.stages.front(), is_last = &stage == &method.stages.back();
    const double time = state.progress.time + stage.c * dt;
    present = {{time, stage.a, stage.b, dt, stage.keeps, dt, is_first, is_last},
               {time, method.euler_step.value_or(0) * dt, stage.weight_of_start, is_first}};

    // The filter reaches further into the halo than a sweep without dissipation.
    if (is_first && (state.progress.steps == 0 || !(state.grid.dissipation > 0 || problem.has_flooding())))
      water_exchange(state.arrays(state::Array::swept));
    exchange(state.arrays(state::Array::carried));
    for (std::size_t t = 0; t < tracers.size() && is_first; ++t)
    {
      tracers[t].change = tracers[t].increment = {};
      tracers[t].incoming = tracers[t].of_source = {};
    }
    if (diffuses)
      exchange_diffusion();
  }

  void Tracers::exchange_diffusion()
  {
    sweeps.for_each_with_halo(
      [&](const std::size_t p)
      {
        for (OfTracer &tracer : tracers)
          if (tracer.diffusion_exchange)
            tracer.passes[p]->find_diffusion(sweeps.lines(p));
      });
    for (OfTracer &tracer : tracers)
      if (tracer.diffusion_exchange)
      {
        std::vector<NodeView<Real>> views;
        for (std::optional<TracerPass> &pass : tracer.passes)
          views.push_back(pass->diffusion.view());
        (*tracer.diffusion_exchange)(views);
      }
  }

  void Tracers::before_sweep(const std::size_t patch)
  {
    for (OfTracer &tracer : tracers)
      tracer.passes[patch]->before_sweep(present, sweeps.lines(patch));
  }

  void Tracers::before_row(const std::size_t patch, const int j)
  {
    for (OfTracer &tracer : tracers)
      tracer.passes[patch]->before_row(j);
  }

  void Tracers::after_sweep(const std::size_t patch, const NodeView<Real> *penalties)
  {
    for (OfTracer &tracer : tracers)
      tracer.passes[patch]->after_sweep(present, penalties);
  }

  /// The terms of the accounts are further unknowns of the time method.
  void Tracers::finish_stage(const TimeMethod::Stage &stage)
  {
    for (OfTracer &tracer : tracers)
    {
      double inflow = 0, forcing = 0;
      for (const std::optional<TracerPass> &pass : tracer.passes)
      {
        inflow += pass->ledger.inflow;
        forcing += pass->ledger.forcing;
        tracer.incoming.add(pass->ledger.incoming);
        tracer.of_source.add(pass->of_source());
      }
      stage.advance(tracer.change.inflow, tracer.increment.inflow, present.dt, inflow);
      stage.advance(tracer.change.forcing, tracer.increment.forcing, present.dt, forcing);
    }
  }

  void Tracers::diffuse_at_fronts()
  {
    exchange(state.arrays(state::Array::carried));
    sweeps.for_each_with_halo(
      [&](const std::size_t p)
      {
        for (OfTracer &tracer : tracers)
          if (tracer.diffusion_exchange)
            tracer.passes[p]->diffuse_at_fronts(present.dt, sweeps.lines(p));
      });
  }

  void Tracers::book_step(const std::size_t t)
  {
    const OfTracer &tracer = tracers[t];
    const bool is_sound = std::all_of(tracer.passes.begin(), tracer.passes.end(),
                                      [](const std::optional<TracerPass> &pass) { return pass->is_sound; });
    std::vector<double> largest = {-tracer.incoming.lowest, tracer.incoming.highest, -tracer.of_source.lowest,
                                   tracer.of_source.highest, is_sound ? 0. : 1.};
    parallel::max(largest);
    if (largest.back() > 0)
      throw RunError(
        concat("at t = ", state.progress.time, " the tracer `", problem.tracers[t].name,
               problem.is_linear() ? "` is not finite, or a trough has reached the bed" : "` is not finite"),
        problem.is_linear()
          ? "Check its formulas. It needs H + eta > 0, so raise Bathymetry/Minimum depth or use the "
            "nonlinear model."
          : "Check that its formulas are finite everywhere.");

    std::vector<double> sums = {tracer.change.inflow, tracer.change.forcing};
    parallel::sum(sums);
    state::TracerAccount &account = state.progress.tracers[t];
    account.inflow += sums[0];
    account.forcing += sums[1];

    // Decay shrinks the range towards zero. Its factor 1 / (1 + decay dt) is above that of any time method.
    const double decay = problem.tracers[t].decay, kept = 1 / (1 + decay * present.dt);
    Extremes range = {kept * account.lowest, kept * account.highest};
    if (decay > 0)
      range.add(0);
    range.add({-largest[0], largest[1]});

    // A source moves no value further than it would if it acted alone.
    account.lowest = range.lowest - present.dt * std::max(largest[2], 0.);
    account.highest = range.highest + present.dt * std::max(largest[3], 0.);
  }

  void Tracers::finish_step()
  {
    if (diffuses && problem.has_flooding())
      diffuse_at_fronts();
    for (std::size_t t = 0; t < tracers.size(); ++t)
    {
      book_step(t);
      std::vector<const std::vector<kernel::RowRange> *> of_rows;
      for (const std::optional<TracerPass> &pass : tracers[t].passes)
        of_rows.push_back(&pass->ranges);
      ranges.repair(static_cast<int>(t), of_rows);
    }
    if (constexpr long steps_between_looks = 16;
        problem.is_linear() && state.progress.steps % steps_between_looks == 1)
      require_slow_current(state, present.dt);
  }
}
