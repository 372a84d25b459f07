#include <rswe/state/dissipation.h>

namespace rswe::state
{
  void set_dissipation(PatchState &state, const double strength)
  {
    const grid::Patch &patch = state.patch;
    const Box &outer = patch.outer;
    const int s = sbp::difference_order(patch.problem.domain.order);
    const double factor = strength * std::pow(4., -s);
    if (!state.dissipation)
      state.dissipation = NodeArray<float>(n_dissipation_coefficients, outer, patch.precision());

    // These are the wave rate and the three scales. A node that is not water has infinite ones, which
    // switches its stencils off.
    using Scales = std::array<double, 1 + unknown::count>;
    std::vector<Scales> scales(outer.n_nodes());
    const auto scales_of = [&](const int d, const int i, const int j) -> Scales
    {
      if (!state.mask.is_smooth(i, j))
        return {0, HUGE_VAL, HUGE_VAL, HUGE_VAL};
      const equations::Geometry<double> node = patch.node(i, j);
      const double column = node.jacobian * state.flow_depth(i, j);
      const auto [along_q, along_r] = state.wave_rates(i, j);
      return {d == 0 ? along_q : along_r, state.buoyancy(i, j) / node.jacobian, column * node.g_qq,
              column * node.g_rr};
    };

    for (int d = 0; d < 2; ++d)
    {
      outer.for_each([&](const int i, const int j) { scales[outer.index(i, j)] = scales_of(d, i, j); });
      Box starts = patch.inner;
      starts.first[d] = outer.first[d];
      starts.size[d] = outer.size[d] - s;
      const std::size_t stride = d == 0 ? 1 : outer.size[0];
      starts.for_each(
        [&](const int i, const int j)
        {
          Scales largest = {};
          for (int k = 0; k <= s; ++k)
            for (std::size_t c = 0; c < largest.size(); ++c)
              largest[c] = std::max(largest[c], scales[outer.index(i, j) + k * stride][c]);
          for (int c = 0; c < unknown::count; ++c)
            state.dissipation(unknown::count * d + c, i, j) =
              static_cast<float>(factor * largest[0] / largest[1 + c]);
        });
    }
  }
}
