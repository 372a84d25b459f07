#include <rswe/checks/jacobian.h>

namespace rswe::checks
{

  Jacobian::Jacobian(stepping::Level &level)
    : time(level.time()), n_unknowns(equations::n_unknowns(level.problem.system()))
  {
    RSWE_ASSERT(level.problem.precision() == Precision::doubles);
    std::vector<NodeView<Dual>> views;
    for (std::size_t p = 0; p < level.state().n_patches(); ++p)
    {
      const state::PatchState &water = level.state()[p];
      const grid::Patch &patch = water.patch;
      const NodeView<Dual> unknowns = views.emplace_back(states.emplace_back(n_unknowns, patch.outer).view());
      patch.for_each_active(
        [&](const int i, const int j)
        {
          for (int c = 0; c < n_unknowns; ++c)
            unknowns(c, i, j) = water.array(state::Array::swept)(c, i, j);
          // The Cholesky factor of area h g^ab.
          const double mass = patch.area(i, j) * water.flow_depth(i, j);
          const double a = std::sqrt(mass * patch.geometry(geometry::g_qq, i, j)),
                       b = mass * patch.geometry(geometry::g_qr, i, j) / a;
          nodes.push_back({p, i, j, std::sqrt(patch.area(i, j) * level.problem.context.gravity), a, b,
                           std::sqrt(mass * patch.geometry(geometry::g_rr, i, j) - b * b),
                           water.contrast(i, j)});
        });
    }
    tendencies = level.operator_on(views);
  }

  void Jacobian::apply(const double *direction, double *result)
  {
    const bool is_thermal = n_unknowns == thermal_unknown::count;
    for (const auto &[patch, i, j, eta_scale, a, b, c, contrast] : nodes)
    {
      const double u_r = direction[2] / c;
      double eta = direction[0] / eta_scale;
      if (is_thermal)
      {
        // These are the changes of h theta = h + h tau, and of tau times h.
        const double of_pressure = eta, of_contrast = direction[3] / eta_scale;
        eta = (of_pressure - of_contrast) / (1 + contrast);
        states[patch](thermal_unknown::content, i, j).fastAccessDx(0) = of_pressure - eta;
      }
      states[patch](unknown::eta, i, j).fastAccessDx(0) = eta;
      states[patch](unknown::u_q, i, j).fastAccessDx(0) = (direction[1] - b * u_r) / a;
      states[patch](unknown::u_r, i, j).fastAccessDx(0) = u_r;
      direction += n_unknowns;
    }
    tendencies->publish();
    tendencies->apply({time});
    tendencies->rethrow_failure();

    for (const auto &[patch, i, j, eta_scale, a, b, c, contrast] : nodes)
    {
      const NodeView<const Dual> tendency = tendencies->increment(patch);
      const double eta = tendency(unknown::eta, i, j).dx(0),
                   content = is_thermal ? tendency(thermal_unknown::content, i, j).dx(0) : 0;
      *result++ = eta_scale * (eta + content);
      *result++ = a * tendency(unknown::u_q, i, j).dx(0) + b * tendency(unknown::u_r, i, j).dx(0);
      *result++ = c * tendency(unknown::u_r, i, j).dx(0);
      if (is_thermal)
        *result++ = eta_scale * (content - contrast * eta);
    }
  }
}
