#include <rswe/base/text.h>
#include <rswe/boundary/interface.h>
#include <rswe/checks/boundary_watch.h>

#include <algorithm>
#include <iomanip>

namespace rswe::checks
{
  namespace
  {
    struct Alert
    {
      unsigned int id;
      Vec2 coordinates;
      double froude;
    };

    bool is_in_stable_range(const boundary::Interface &condition, const boundary::Trace<double> &inner)
    {
      // Still water must not set off a condition whose range ends at u_n = 0.
      const double margin = 1e-3 * inner.wave_speed();
      const auto is_stable = [&](const double shift) {
        return condition.is_linearly_stable({inner.u_n + shift, inner.depth(), inner.gravity});
      };
      return is_stable(0) ||
             (std::abs(inner.u_n) < 0.5 * inner.wave_speed() && (is_stable(-margin) || is_stable(margin)));
    }
  }

  void BoundaryWatch::look(Log &log)
  {
    const Problem &problem = state.grid.problem;
    if (problem.is_linear() || warned.size() == problem.boundaries.size())
      return;

    std::vector<Alert> alerts;
    for (std::size_t p = 0; p < state.n_patches(); ++p)
      for (const grid::Edge &edge : state[p].patch.edges)
        if (!edge.boundary->condition->is_closed() && warned.count(edge.boundary_id) == 0)
          for (const grid::EdgeNode &node : edge.nodes)
            if (const auto inner =
                  node.trace<Real>(state[p].array(state::Array::swept), state[p].buoyancy(node.i, node.j));
                state[p].mask.is_smooth(node.i, node.j) &&
                !is_in_stable_range(*edge.boundary->condition, inner))
              alerts.push_back({edge.boundary_id, node.place.coordinates, inner.u_n / inner.wave_speed()});
    if (parallel::max(static_cast<double>(alerts.size())) == 0)
      return;

    alerts = parallel::all_gather(alerts);
    std::stable_sort(alerts.begin(), alerts.end(),
                     [](const Alert &a, const Alert &b) { return std::abs(a.froude) > std::abs(b.froude); });
    for (const auto &[id, coordinates, froude] : alerts)
      if (warned.insert(id).second)
        log.warn(concat(
          "At t = ", state.progress.time, " the flow through the boundary `",
          problem.domain.boundary_name(id), "` at ", problem.domain.surface.describe(coordinates),
          std::abs(froude) >= 1
            ? " is supercritical, which the theory does not cover"
            : " has left the range in which `" + problem.boundaries.at(id).type + "` is linearly stable",
          " (", froude > 0 ? "outflow" : "inflow", ", Froude number ", std::setprecision(3), std::abs(froude),
          ").",
          std::abs(froude) >= 1 ? "" : " `riemann` and `elevation` are stable in all subcritical flow."));
  }
}
