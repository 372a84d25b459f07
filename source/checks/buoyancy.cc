#include <rswe/base/log.h>
#include <rswe/base/text.h>
#include <rswe/boundary/interface.h>
#include <rswe/checks/buoyancy.h>
#include <rswe/forcing/relaxation.h>
#include <rswe/grid/extreme.h>

#include <algorithm>
#include <iomanip>

namespace rswe::checks
{
  namespace
  {
    /// A buoyancy refuses its own bad values, so it is enough to ask for them.
    void try_during_run(const Problem &problem, const Field<double> &buoyancy,
                        const std::vector<Place> &places)
    {
      // A prime number of intervals keeps step with few periods.
      constexpr int n_intervals = 101;
      const double duration = std::max(problem.context.end_time - problem.first_time, 0.);
      const auto sampler = buoyancy.sampler(places);
      std::vector<double> values(places.size());
      for (int n = 0; n <= n_intervals; ++n)
        sampler->evaluate(problem.first_time + duration * n / n_intervals, 0, values.size(), values.data());
    }

    void try_boundary_data(const Problem &problem, const grid::Edge &edge)
    {
      const Field<double> *const buoyancy = edge.boundary->data->buoyancy();
      if (buoyancy == nullptr || buoyancy->is_steady() || edge.boundary->condition->is_closed())
        return;
      std::vector<Place> places;
      places.reserve(edge.nodes.size());
      for (const grid::EdgeNode &node : edge.nodes)
        places.push_back(node.place);
      try_during_run(problem, *buoyancy, places);
    }

    std::vector<Place> active_places(const grid::Patch &patch)
    {
      const std::vector<mesh::NodeGeometry> nodes = patch.sample_geometry(patch.inner);
      std::vector<Place> places;
      patch.for_each_active(
        [&](const int i, const int j) {
          places.push_back({nodes[patch.inner.index(i, j)].coordinates, patch.rest_depth(i, j)});
        });
      return places;
    }

    void try_target(const grid::Patch &patch, const forcing::Interface &forcing)
    {
      const auto *const sponge = dynamic_cast<const forcing::Relaxation *>(&forcing);
      if (sponge == nullptr || sponge->target_buoyancy() == nullptr || sponge->target_buoyancy()->is_steady())
        return;
      std::vector<Place> places = active_places(patch);
      places.erase(std::remove_if(places.begin(), places.end(),
                                  [&](const Place &place) { return !forcing.acts_at(place); }),
                   places.end());
      try_during_run(patch.problem, *sponge->target_buoyancy(), places);
    }

    void try_exact_solution(const grid::Patch &patch)
    {
      const Problem &problem = patch.problem;
      if (!problem.exact_solution || problem.exact_solution->buoyancy() == nullptr)
        return;
      for (const Place &place : active_places(patch))
        problem.exact_solution->buoyancy()->value(place, problem.context.end_time);
    }

    /// By what share the pressure h^2 b / 2 at a node differs from that of a sea at rest whose buoyancy is g.
    /// No more counts than the buoyancy can account for.
    double pressure_mismatch(const state::PatchState &water, const grid::EdgeNode &node)
    {
      const double of_buoyancy = water.buoyancy(node.i, node.j) / water.patch.problem.context.gravity,
                   of_depth = std::pow(water.flow_depth(node.i, node.j) / node.place.depth, 2);
      return std::min(std::abs(of_buoyancy - 1), std::abs(of_depth * of_buoyancy - 1));
    }

    /// Collective. @p what has no buoyancy of its own, and meets the water at the nodes on the mesh's
    /// boundary that @p is_met accepts.
    template <typename Predicate>
    void warn_of_missing_buoyancy(const state::GridState &state, const std::string &what,
                                  const Predicate &is_met, Log &log)
    {
      grid::Extreme worst;
      for (std::size_t p = 0; p < state.n_patches(); ++p)
        for (const grid::Edge &edge : state[p].patch.edges)
          for (const grid::EdgeNode &node : edge.nodes)
            if (pressure_mismatch(state[p], node) > worst.value && is_met(edge, node))
              worst = {pressure_mismatch(state[p], node), node.place};
      worst = grid::largest_of_ranks(worst);

      // This pushes as hard as a step of half a metre in a kilometre of water.
      if (constexpr double tolerated = 1e-3; worst.value > tolerated)
        log.warn(concat(what, " has the buoyancy g, and at ",
                        state.grid.problem.domain.surface.describe(worst.place.coordinates),
                        " that of the water inside makes its pressure differ by ", std::setprecision(3),
                        100 * worst.value,
                        " %. Give it a `Buoyancy`, or set `Equations/Gravity` to that of the open sea."));
    }
  }

  void check_buoyancy(const state::GridState &state, Log &log)
  {
    const Problem &problem = state.grid.problem;
    const auto try_patch = [&](const std::size_t p)
    {
      for (const grid::Edge &edge : state[p].patch.edges)
        try_boundary_data(problem, edge);
      for (const auto &forcing : problem.forcings)
        try_target(state[p].patch, *forcing);
      try_exact_solution(state[p].patch);
    };
    parallel::agree([&] { parallel::for_each(state.n_patches(), try_patch); });

    for (const auto &[id, boundary] : problem.boundaries)
      if (!boundary.condition->is_closed() && boundary.data->buoyancy() == nullptr)
        warn_of_missing_buoyancy(
          state,
          concat(boundary.origin.prefix(), "the data of the boundary `", problem.domain.boundary_name(id),
                 '`'),
          [id = id](const grid::Edge &edge, const grid::EdgeNode &) { return edge.boundary_id == id; }, log);
    for (const auto &forcing : problem.forcings)
      if (const auto *const sponge = dynamic_cast<const forcing::Relaxation *>(forcing.get());
          sponge != nullptr && sponge->target_buoyancy() == nullptr)
        warn_of_missing_buoyancy(
          state, sponge->origin().prefix() + "the target of the sponge",
          [&](const grid::Edge &, const grid::EdgeNode &node) { return forcing->acts_at(node.place); }, log);
  }
}
