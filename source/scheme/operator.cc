#include <rswe/scheme/instruction_set.h>
#include <rswe/scheme/operator.h>
#include <rswe/scheme/penalties.h>

#include <utility>

namespace rswe::scheme
{
  template <typename Number>
  Operator<Number>::Operator(const Grid &grid, const std::vector<NodeView<Number>> &states)
    : grid(grid), work(states.size()), exchange(grid)
  {
    const auto allocate = [&](const std::size_t p)
    {
      const Patch &patch = *grid.patches[p];
      work[p].state = states[p];
      work[p].view = patch.view();
      work[p].increment = NodeArray<Number>(kernel::unknown::count, patch.inner);
      for (const Edge &edge : patch.edges)
      {
        const Box line = {{0, 0}, {patch.inner.size[mesh::edge_direction(edge.side)], 1}};
        work[p].penalties[edge.side] = NodeArray<Number>(kernel::unknown::count, line);
        if (edge.boundary != nullptr)
          continue;
        work[p].shown[edge.side] = NodeArray<Number>(shown::count, line);
        work[p].beyond[edge.side] = NodeArray<Number>(shown::count, line);
      }
    };
    parallel::agree([&] { parallel::for_each(work.size(), allocate); });
    for (std::size_t p = 0; p < work.size(); ++p)
      groups[exchange.sends_to_other_ranks(p) ? 0 : 1].push_back(p);
    publish();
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
    for_each_then_exchange([&](const std::size_t p) { pack(p); });
  }

  template <typename Number>
  void Operator<Number>::pack(const std::size_t p)
  {
    const Patch &patch = *grid.patches[p];
    for (const Edge &edge : patch.edges)
      if (edge.boundary == nullptr)
        show_traces<Number>(patch, edge, work[p].state, work[p].shown[edge.side]);
    exchange.pack(p, work[p]);
  }

  template <typename Number>
  void Operator<Number>::advance(const std::size_t p, const Stage &stage)
  {
    Patch &patch = *grid.patches[p];
    Work &own = work[p];
    exchange.unpack(p, own);
    patch.forcing.update(stage.time);

    Budget rates;
    for (const Edge &edge : patch.edges)
      penalize<Number>(patch, edge, stage.time, own.state, own.beyond[edge.side], own.penalties[edge.side],
                       rates);

    const kernel::Result swept =
      sweep(own.view,
            kernel::Stage<Number>{stage.a,
                                  stage.b,
                                  stage.dt,
                                  stage.drag_time,
                                  stage.takes_survey,
                                  own.state,
                                  own.increment,
                                  {own.penalties[0], own.penalties[1], own.penalties[2], own.penalties[3]}},
            grid.problem.settings.instruction_set);
    rates.add(1, {0, swept.volume_forcing, 0, swept.energy_dissipation, swept.energy_forcing});
    own.result = {rates, swept.survey};
    pack(p);
  }

  template <typename Number>
  typename Operator<Number>::Result Operator<Number>::apply(const Stage &stage)
  {
    for_each_then_exchange([&](const std::size_t p) { advance(p, stage); });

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
