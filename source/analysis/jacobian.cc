#include <rswe/analysis/jacobian.h>

namespace rswe::analysis
{
  namespace unknown = scheme::kernel::unknown;
  namespace geometry = scheme::kernel::geometry;

  Jacobian::Jacobian(const scheme::Grid &grid) : grid(grid)
  {
    for (const auto &patch : grid.patches)
    {
      const NodeArray<Dual> &state = states.emplace_back(unknown::count, patch->outer);
      patch->for_each_wet(
        [&](const int i, const int j)
        {
          for (int c = 0; c < unknown::count; ++c)
            state(c, i, j) = patch->state(c, i, j);
          // The Cholesky factor of area h g^ab.
          const double mass = patch->area(i, j) * patch->flow_depth(i, j);
          const double a = std::sqrt(mass * patch->geometry(geometry::g_qq, i, j)),
                       b = mass * patch->geometry(geometry::g_qr, i, j) / a;
          nodes.push_back({states.size() - 1, i, j,
                           std::sqrt(patch->area(i, j) * grid.problem.context.gravity), a, b,
                           std::sqrt(mass * patch->geometry(geometry::g_rr, i, j) - b * b)});
        });
    }
    equations.emplace(grid, std::vector<NodeView<Dual>>(states.begin(), states.end()));
  }

  void Jacobian::apply(const double *direction, double *result)
  {
    for (const auto &[patch, i, j, eta_scale, a, b, c] : nodes)
    {
      const double u_r = direction[2] / c;
      states[patch](unknown::eta, i, j).fastAccessDx(0) = direction[0] / eta_scale;
      states[patch](unknown::u_q, i, j).fastAccessDx(0) = (direction[1] - b * u_r) / a;
      states[patch](unknown::u_r, i, j).fastAccessDx(0) = u_r;
      direction += 3;
    }
    equations->publish();
    equations->apply({grid.problem.context.start_time});
    equations->rethrow_failure();

    for (const auto &[patch, i, j, eta_scale, a, b, c] : nodes)
    {
      const NodeView<Dual> &tendency = equations->increment(patch);
      *result++ = eta_scale * tendency(unknown::eta, i, j).dx(0);
      *result++ = a * tendency(unknown::u_q, i, j).dx(0) + b * tendency(unknown::u_r, i, j).dx(0);
      *result++ = c * tendency(unknown::u_r, i, j).dx(0);
    }
  }
}
