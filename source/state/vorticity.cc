#include <rswe/state/vorticity.h>

#include <algorithm>

namespace rswe::state
{
  namespace
  {
    /// D along direction @p d of a component of the state at a water node.
    double derivative(const PatchState &state, const int d, const int component, const int i, const int j)
    {
      const NodeView<const Real> swept = state.array(Array::swept);
      const int widest = sbp::closure_reach(state.patch.problem.domain.order),
                ahead = state.mask.stencil_length(2 * d + 1, i, j);
      double sum = 0;
      for (int k = -state.mask.stencil_length(2 * d, i, j); k <= ahead; ++k)
        sum += state.patch.lines[d]->coefficients(widest + k, d == 0 ? i : j, 0) *
               (swept(component, i + (1 - d) * k, j + d * k) - swept(component, i, j));
      return sum;
    }

    /// Near a front the scheme has no stencil of its own, so this takes central differences where all is wet.
    double vorticity_near_front(const PatchState &state, const int i, const int j)
    {
      const auto is_wet = [&](const int a, const int b)
      { return state.patch.outer.contains(a, b) && !state.patch.is_land(a, b) && state.is_wet(a, b); };
      if (!(is_wet(i, j) && is_wet(i - 1, j) && is_wet(i + 1, j) && is_wet(i, j - 1) && is_wet(i, j + 1)))
        return 0;
      return ((state.unknowns(i + 1, j).u.r - state.unknowns(i - 1, j).u.r) -
              (state.unknowns(i, j + 1).u.q - state.unknowns(i, j - 1).u.q)) /
             (2 * state.patch.jacobian(i, j));
    }

    bool has_whole_stencils(const PatchState &state, const int i, const int j)
    {
      const auto &along_q = state.patch.lines[0]->stencil_lengths[i],
                 &along_r = state.patch.lines[1]->stencil_lengths[j];
      return state.mask.is_smooth(i, j) && state.mask.stencil_length(0, i, j) == along_q[0] &&
             state.mask.stencil_length(1, i, j) == along_q[1] &&
             state.mask.stencil_length(2, i, j) == along_r[0] &&
             state.mask.stencil_length(3, i, j) == along_r[1];
    }

    /// The vorticity of a chunk that takes the open path.
    template <typename Value>
    void central_vorticity(const PatchState &state, const NodeView<const Value> &swept, const int first,
                           const int j, double *curl)
    {
      // Chunks lie apart in memory, so the neighbours along q are gathered first.
      const int chunk = chunk_of(swept.precision);
      std::array<double, 3 * std::size_t(widest_chunk)> line;
      for (int n = 0; n < 3; ++n)
        std::copy_n(&swept(unknown::u_r, first + (n - 1) * chunk, j), chunk, &line[n * std::size_t(chunk)]);

      const int order = state.patch.problem.domain.order;
      for (int k = 1; k <= sbp::interior_reach(order); ++k)
      {
        const double coefficient = sbp::central_coefficient(order, k);
        const Value *const above = &swept(unknown::u_q, first, j + k), *const below =
                                                                         &swept(unknown::u_q, first, j - k);
#pragma omp simd
        for (int i = 0; i < chunk; ++i)
          curl[i] += coefficient * ((line[chunk + i + k] - line[chunk + i - k]) - (above[i] - below[i]));
      }

      const Value *const jacobians = &state.patch.geometry.view().as<Value>()(geometry::jacobian, first, j);
#pragma omp simd
      for (int i = 0; i < chunk; ++i)
        curl[i] /= jacobians[i];
    }
  }

  void vorticity_of_row(const PatchState &state, const int j, std::vector<double> &vorticity)
  {
    const Mask &mask = state.mask;
    vorticity.assign(state.patch.inner.size[0], 0);
    for (int n = mask.first_strips()[j]; n < mask.first_strips()[j + 1]; ++n)
    {
      const auto [begin, end, path] = mask.strips()[n];
      if (path == Path::open)
        for (int first = begin; first < end; first += chunk_of(state.patch.precision()))
          with_values(state.array(Array::swept), [&](const auto &swept)
                      { central_vorticity(state, swept, first, j, &vorticity[first]); });
      else if (has_water(path) || state.patch.problem.has_flooding())
        for (int i = begin; i < end; ++i)
        {
          if (state.patch.problem.has_flooding() && !has_whole_stencils(state, i, j))
            vorticity[i] = vorticity_near_front(state, i, j);
          else if (mask.is_smooth(i, j))
            vorticity[i] =
              (derivative(state, 0, unknown::u_r, i, j) - derivative(state, 1, unknown::u_q, i, j)) /
              state.patch.jacobian(i, j);
        }
    }
  }
}
