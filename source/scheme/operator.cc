#include <rswe/scheme/instruction_set.h>
#include <rswe/scheme/operator.h>
#include <rswe/scheme/penalties.h>

#include <utility>

namespace rswe::scheme
{
  template <typename Number>
  Operator<Number>::Operator(const Grid &grid, const std::vector<NodeView<Number>> &states)
    : grid(grid),
      functions(kernel_for<Number>(grid.problem.settings.instruction_set)),
      work(states.size()),
      exchange(grid)
  {
    for (std::size_t p = 0; p < work.size(); ++p)
    {
      work[p].state = states[p];
      work[p].view = grid.patches[p]->view();
      groups[exchange.sends_to_other_ranks(p) ? 0 : 1].push_back(p);
    }
    parallel::agree([&] { parallel::for_each(work.size(), [&](const std::size_t p) { allocate(p); }); });
    publish();
  }

  template <typename Number>
  void Operator<Number>::allocate(const std::size_t p)
  {
    Work &own = work[p];
    const auto array = [&](const int n_components, const Box &box) -> NodeView<Number>
    { return own.storage.emplace_back(n_components, box); };
    for (int side = 0; side < mesh::n_sides; ++side)
    {
      const Box line = {{0, 0}, {own.view.size[mesh::edge_direction(side)], 1}};
      if (!own.view.has_halo[side])
        own.penalties[side] = array(kernel::unknown::count, line);
      if (!own.view.frames[side])
        continue;
      own.shown[side] = array(kernel::trace::count, line);
      own.beyond[side] = array(kernel::trace::count, line);
    }
    own.increment = array(kernel::unknown::count, grid.patches[p]->inner);
  }

  template <typename Number>
  void Operator<Number>::for_each_then_exchange(const std::function<void(std::size_t)> &task)
  {
    const auto run = [&](const std::vector<std::size_t> &group)
    {
      try
      {
        if (!has_failed())
          parallel::for_each(group.size(), [&](const std::size_t n) { task(group[n]); });
      }
      catch (...)
      {
        failure = std::current_exception();
      }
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
        functions.show(work[p].view, {{}, work[p]});
        exchange.pack(p, work[p]);
      });
  }

  template <typename Number>
  void Operator<Number>::advance(const std::size_t p, const kernel::Step &step)
  {
    Patch &patch = *grid.patches[p];
    Work &own = work[p];
    exchange.unpack(p, own);
    patch.forcing.update(step.time);

    Budget rates;
    for (const Edge &edge : patch.edges)
      penalize<Number>(patch, edge, step.time, own.state, own.penalties[edge.side], rates);

    const kernel::Result swept = functions.sweep(own.view, {step, own}, kernel_scratch<Number>());
    rates.add(1, {0, swept.volume_forcing, 0, swept.energy_dissipation, swept.energy_forcing});
    own.result = {rates, swept.survey};
    exchange.pack(p, own);
  }

  template <typename Number>
  typename Operator<Number>::Result Operator<Number>::apply(const kernel::Step &step)
  {
    for_each_then_exchange([&](const std::size_t p) { advance(p, step); });

    Result total;
    for (const Work &own : work)
    {
      const kernel::Survey &survey = own.result.survey;
      total.rates.add(1, own.result.rates);
      total.survey = {std::max(total.survey.wave_rate, survey.wave_rate),
                      std::max(total.survey.largest_elevation, survey.largest_elevation),
                      total.survey.is_sound && survey.is_sound};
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

  template <typename Number>
  void Operator<Number>::update_halos() const
  {
    parallel::for_each(work.size(), [&](const std::size_t p) { exchange.unpack(p, work[p]); });
  }

  template class Operator<double>;
  template class Operator<Dual>;
}
