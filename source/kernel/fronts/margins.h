#pragma once

#include "band_rows.h"

/// What the stencils of margins lose where fronts cut them short.
namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /// Calls `work(stencil, reach)` with the sweep's stencil along direction @p d, at a pack beside fronts.
  template <int d, typename Work>
  Pack with_stencil(const PatchView &patch, const BandPack &pack, const Work &work)
  {
    const int first = d == 0 ? pack.own->first : pack.j, end = first + (d == 0 ? chunk : 1),
              closure = sbp::closure_rows(patch.order);
    const bool is_central = (patch.has_halo[2 * d] || first >= closure) &&
                            (patch.has_halo[2 * d + 1] || end <= patch.size[d] - closure);
    return with_order(patch,
                      [&](const auto order)
                      {
                        return is_central
                                 ? work(make_stencil<order.value, Path::coast, d>(patch, pack.at, pack.j),
                                        sbp::interior_reach(order.value))
                                 : work(make_stencil<order.value, Path::general, d>(patch, pack.at, pack.j),
                                        sbp::closure_reach(order.value));
                      });
  }

  /// The share of a slope along direction @p d that the sweep's gradient has lost to the fronts.
  template <int d>
  [[gnu::flatten, gnu::noinline]] Pack lost_share(const PatchView &patch, const BandPack &pack)
  {
    return CoastRow(patch.coast, pack.j)(coast::share_q + d, pack.at) -
           with_stencil<d>(patch, pack,
                           [](const auto &stencil, int /*reach*/)
                           { return stencil.gradient([](const int k) { return broadcast(k); }); });
  }

  /**
   * Differences of covariant components hide a term of the mesh's curvature, which cancels only between whole
   * stencils. With the tangents e of the node itself, the vector's differences add to the sweep's Z
   *
   *   sum along q of D_ik (e_r . u_k - u_r,k)  -  sum along r of D_ik (e_q . u_k - u_q,k)
   *
   * This is the sum along direction @p d. The @p tangent is that across it.
   */
  template <int d>
  [[gnu::flatten, gnu::noinline]] Pack curvature_term(const BandRows &rows, const BandPack &pack,
                                                      const Vector &tangent)
  {
    const auto covariant = [&](const Spot at, const int j)
    {
      const Pair u = Row<Real, unknown::count>(rows.band.state, j).pair(unknown::u_q, at);
      return Vector{u.q, u.r, zero()};
    };
    const auto in_space = [&](const Spot at, const int j)
    { return covariant(at, j).x * rows.dual(0, at, j) + covariant(at, j).y * rows.dual(1, at, j); };

    const auto sum = [&](const auto &stencil, const int reach)
    {
      const VectorsAlong<d, decltype(covariant)> components(rows.patch, pack, reach, covariant);
      const VectorsAlong<d, decltype(in_space)> vectors(rows.patch, pack, reach, in_space);
      return stencil.gradient(
        [&](const int k)
        { return Pack(dot(tangent, vectors(k)) - (d == 0 ? components(k).y : components(k).x)); });
    };
    return with_stencil<d>(rows.patch, pack, sum);
  }
}
