#include <rswe/kernel/instruction_set.h>
#include <rswe/stepping/operator.h>

#include <utility>

namespace rswe::stepping
{
  namespace
  {
    /// The penalties of interfaces last for one sweep, so all patches of a thread can use the same memory.
    template <typename Number>
    void lend_interface_penalties(const kernel::PatchView &patch, kernel::Task<Number> &task)
    {
      thread_local NodeArray<Number> rows;
      thread_local int longest = 0;
      const int length = std::max(patch.size[0], patch.size[1]), count = equations::n_unknowns(patch.system);
      const Precision precision = patch.geometry.precision;
      if (length > longest || count != rows.view().n_components || precision != rows.view().precision)
        rows = NodeArray<Number>(count, {{0, 0}, {longest = length, mesh::n_sides}}, precision);
      for (int side = 0; side < mesh::n_sides; ++side)
        if (patch.interfaces[side])
          task.penalties[side] = rows.view().repeating_row(side);
    }

    template <typename Number>
    const kernel::Functions<Number> &kernel_of(const Problem &problem)
    {
      return problem.is_thermal()
               ? kernel::thermal_functions_for<Number>(problem.settings.instruction_set, problem.precision())
               : kernel::functions_for<Number>(problem.settings.instruction_set, problem.precision());
    }

    bool is_small(const kernel::PatchView &patch)
    {
      return patch.size[0] <= 100 && patch.size[1] <= 100;
    }

    /// Four lines for each side, four arrays, and the empty span at the end.
    using Spans = std::array<kernel::Span, 4 * mesh::n_sides + 4 + 1>;

    /// Lists what a sweep reads before its own prefetching gets under way.
    template <typename Number>
    void list_first_reads(const kernel::PatchView &patch, const NodeView<Number> &state,
                          const kernel::SideLines<Number> &lines, Spans &spans)
    {
      auto next = spans.begin();
      const auto add = [&](const void *first, const std::ptrdiff_t bytes)
      {
        if (first != nullptr)
          *next++ = {first, bytes};
      };
      const auto add_rows = [&](const auto &array, const int count)
      { add(array.origin, count * array.row_stride * array.value_size()); };
      add(patch.strips, patch.size[1] * static_cast<std::ptrdiff_t>(sizeof(Strip)));
      add(patch.first_strip, patch.size[1] * static_cast<std::ptrdiff_t>(sizeof(int)));
      for (int side = 0; side < mesh::n_sides; ++side)
      {
        add_rows(patch.interfaces[side], 1);
        add_rows(lines.shown[side], 1);
        add_rows(lines.beyond[side], 1);
        add_rows(lines.renewed[side], 1);
      }
      const int first_rows = sbp::closure_rows(patch.order) + sbp::interior_reach(patch.order);
      add_rows(patch.geometry, first_rows);
      add_rows(state, first_rows);
      *next = {};
    }
  }

  kernel::PatchView view_of(const state::PatchState &water, const PatchForcing &forcing)
  {
    const grid::Patch &patch = water.patch;
    const Problem &problem = patch.problem;
    kernel::PatchView view;
    view.order = problem.domain.order;
    view.system = problem.system();
    view.constants = problem.constants();
    view.upwinding = problem.settings.upwind_interfaces ? 1 : 0;
    view.arrival_threshold = problem.settings.arrival_threshold.value_or(0);
    view.origin_of_arrivals = problem.origin_of_arrivals();

    view.geometry = patch.geometry.view();
    view.basis = patch.basis.view();
    for (int d = 0; d < 2; ++d)
    {
      view.size[d] = patch.inner.size[d];
      view.weights[d] = patch.lines[d]->weights.view();
      view.derivatives[d] = patch.lines[d]->coefficients.view();
      view.central_columns[d] = patch.lines[0]->central[d];
    }
    for (int side = 0; side < mesh::n_sides; ++side)
    {
      view.has_halo[side] = patch.has_halo(side);
      view.interfaces[side] = patch.interfaces[side].view();
      view.joined[side] = water.mask.joined(side);
    }

    view.strips = water.mask.strips().data();
    view.first_strip = water.mask.first_strips().data();
    view.coast = water.mask.coast();
    view.dissipation = water.dissipation.view();
    view.from_fronts = water.from_fronts.view();

    view.source = forcing.source.view();
    view.potential = forcing.potential.view();
    view.damping = forcing.damping;
    view.pull = forcing.pull.view();
    view.has_nonlinear_drag = forcing.has_nonlinear_drag;
    view.has_manning_drag = forcing.has_manning_drag;
    view.has_relaxation = forcing.largest_relaxation > 0;
    return view;
  }

  template <typename Number>
  Operator<Number>::Operator(state::GridState &state, std::vector<std::optional<PatchTerms>> &terms,
                             const std::vector<NodeView<Number>> &unknowns)
    : state(state),
      terms(terms),
      functions(kernel_of<Number>(state.grid.problem)),
      work(unknowns.size()),
      exchange(state.grid)
  {
    RSWE_ASSERT(unknowns.size() == state.n_patches() && terms.size() == state.n_patches());
    for (std::size_t p = 0; p < work.size(); ++p)
    {
      work[p].state = unknowns[p];
      work[p].peaks = state[p].array(state::Array::peaks);
      work[p].changing_terms =
        terms[p]->boundaries.empty() && terms[p]->forcing.is_steady() ? nullptr : &*terms[p];
      groups[exchange.sends_to_other_ranks(p) ? 0 : 1].push_back(p);
      refresh_view(p);
    }
    parallel::agree([&] { parallel::for_each(work.size(), [&](const std::size_t p) { allocate(p); }); });
    publish();
  }

  template <typename Number>
  void Operator<Number>::refresh_view(const std::size_t p)
  {
    work[p].view = view_of(state[p], terms[p]->forcing);
  }

  template <typename Number>
  void Operator<Number>::clear_increments()
  {
    for (Work &own : work)
      own.storage.back().clear();
  }

  template <typename Number>
  void Operator<Number>::allocate(const std::size_t p)
  {
    Work &own = work[p];
    const grid::Patch &patch = state[p].patch;
    const int count = equations::n_unknowns(patch.problem.system());
    for (const grid::Edge &edge : patch.edges)
      own.penalties[edge.side] =
        own.storage
          .emplace_back(count, Box{{0, 0}, {patch.inner.size[mesh::edge_direction(edge.side)], 1}},
                        patch.precision())
          .view();
    own.increment = own.storage.emplace_back(count, patch.inner, patch.precision()).view();
  }

  template <typename Number>
  kernel::Task<Number> Operator<Number>::task_of(const std::size_t p, const kernel::Coefficients &stage) const
  {
    return {stage, work[p], &exchange.lines(p)};
  }

  template <typename Number>
  void Operator<Number>::keep_failure_of(const std::function<void()> &work)
  {
    try
    {
      if (!has_failed())
        work();
    }
    catch (...)
    {
      failure = std::current_exception();
    }
  }

  template <typename Number>
  void Operator<Number>::for_each_with_halo(const std::function<void(std::size_t)> &task)
  {
    const auto with_halo = [&](const std::size_t p)
    {
      exchange.read_buffers(p, work[p].state);
      exchange.read_columns(p, work[p].state);
      task(p);
    };
    keep_failure_of([&] { parallel::for_each(work.size(), with_halo); });
  }

  template <typename Number>
  void Operator<Number>::for_each_then_exchange(const std::function<void(std::size_t)> &task)
  {
    const auto run = [&](const std::vector<std::size_t> &group) {
      keep_failure_of([&]
                      { parallel::for_each(group.size(), [&](const std::size_t n) { task(group[n]); }); });
    };
    run(groups[0]);
    exchange.start();
    run(groups[1]);
    exchange.finish();
  }

  template <typename Number>
  void Operator<Number>::publish()
  {
    for_each_then_exchange(
      [&](const std::size_t p)
      {
        functions.show(work[p].view, task_of(p));
        exchange.write_buffers(p, work[p].state);
      });
  }

  template <typename Number>
  void Operator<Number>::advance(const std::size_t p, const kernel::Coefficients &stage,
                                 const BeforeSweep &before_sweep, Rider *rider)
  {
    Work &own = work[p];
    state::Budget rates;
    if (before_sweep)
      rates = before_sweep(p);
    else
      exchange.read_buffers(p, own.state);

    if (own.changing_terms != nullptr)
    {
      if (!before_sweep)
        own.changing_terms->forcing.update(stage.time);
      for (const BoundaryTerm &boundary : own.changing_terms->boundaries)
        boundary.penalize<Number>(stage.time, own.state, state[p].mask, own.view.potential,
                                  own.penalties[boundary.edge.side], rates);
    }

    kernel::Task<Number> task = task_of(p, stage);
    using Follower = std::pair<Rider *, std::size_t>;
    const Follower follower = {rider, p};
    if (rider != nullptr)
    {
      rider->before_sweep(p);
      task.follower = &follower;
      task.before_row = [](const void *whom, const int j)
      {
        const auto &[own_rider, patch] = *static_cast<const Follower *>(whom);
        own_rider->before_row(patch, j);
      };
    }
    lend_interface_penalties(own.view, task);
    Spans upcoming;
    if (p + 1 < work.size() && is_small(own.view))
    {
      list_first_reads(work[p + 1].view, work[p + 1].state, exchange.lines(p + 1), upcoming);
      task.upcoming = upcoming.data();
    }
    const kernel::Result swept =
      functions.sweep(own.view, task, kernel::scratch_of_thread<Number>(own.state.precision));
    rates.add(1, {0, swept.volume_forcing, 0, swept.energy_dissipation, swept.energy_forcing});
    rates.buoyancy_forcing += swept.buoyancy_forcing;
    own.result = {rates, swept.survey,
                  stage.ends_step && swept.survey.is_sound ? terms[p]->stiffness(state[p]) : 1};
    if (rider != nullptr)
      rider->after_sweep(p, task.penalties);
    exchange.write_buffers(p, own.state);
  }

  template <typename Number>
  typename Operator<Number>::Result Operator<Number>::apply(const kernel::Coefficients &stage,
                                                            const BeforeSweep &before_sweep, Rider *rider)
  {
    for_each_then_exchange([&](const std::size_t p) { advance(p, stage, before_sweep, rider); });

    Result total;
    for (const Work &own : work)
    {
      const kernel::Survey &survey = own.result.survey;
      total.rates.add(1, own.result.rates);
      total.survey = {std::max(total.survey.wave_rate, survey.wave_rate),
                      std::max(total.survey.largest_elevation, survey.largest_elevation),
                      total.survey.is_sound && survey.is_sound,
                      total.survey.is_supercritical || survey.is_supercritical};
      total.stiffness = std::max(total.stiffness, own.result.stiffness);
    }
    return total;
  }

  template <typename Number>
  void Operator<Number>::rethrow_failure()
  {
    parallel::agree(
      [&]
      {
        if (has_failed())
          std::rethrow_exception(std::exchange(failure, nullptr));
      });
  }

  template class Operator<Real>;
  template class Operator<Dual>;
}
