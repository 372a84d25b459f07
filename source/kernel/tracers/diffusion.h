#pragma once

#include "tracer_rows.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /**
   * Finds psi^a = diffusivity J h g^ab D_b c. The divergence is the adjoint of the gradient, so the
   * divergence of psi can only lower the integral of h c^2, and nothing diffuses through a coast.
   *
   * A deep node would mix a shallow neighbour faster than the time step allows. So J h counts as at most
   * twice that of any node in the central stencil, which changes nothing where the mesh resolves the bed.
   */
  template <int order>
  class Diffusion
  {
    enum : int
    {
      c,
      inverse_column,
      n_components
    };

  public:
    Diffusion(const PatchView &patch, const TracerView &tracer, Value *scratch)
      : patch(patch), tracer(tracer), rows(patch, ~0U, scratch)
    {
    }

    void run()
    {
      for (int j = 0; j < patch.size[1]; ++j)
      {
        rows.move_to(j, [this](const int row, const int begin, const int end) { form(row, begin, end); });
        for_each_strip(patch, j,
                       [&](const Strip &strip)
                       {
                         if (strip.path == Path::open)
                           find<Path::open>(j, strip);
                         else if (has_water(strip.path))
                           find<Path::general>(j, strip);
                       });
      }
    }

  private:
    [[gnu::flatten, gnu::noinline]] void form(const int j, const int begin, const int end) const
    {
      const TracerRow row(patch, tracer, j);
      const ScratchRow formed = rows[j];
      const auto visit = [&](const Spot at)
      {
        const LaneMask is_water =
          row.is_smooth(at) & is_before(at, rows.end_column) & (row.column(at) > zero());
        formed.set(c, at.i, row.values(at));
        formed.set(inverse_column, at.i, where(is_water, Pack(1 / row.column(at))));
      };
      const TracerRow next(patch, tracer, j + 1);
      const auto prefetch = [&](const std::ptrdiff_t i)
      {
        row.nodes.prefetch(i);
        next.elevation.prefetch(i);
        next.values.prefetch(i);
      };
      for_each_pack(begin, end, prefetch, visit);
    }

    template <Path path>
    [[gnu::flatten, gnu::noinline]] void find(const int j, const Strip strip) const
    {
      constexpr int reach = sbp::interior_reach(order);
      const auto window = rows.around(j);
      const NodeRow<equations::Nonlinear> nodes(patch, j);
      const Row<Real, diffusion::count> found(tracer.diffusion, j);
      const auto visit = [&](const Spot at)
      {
        const Pack own = window[0](inverse_column, at.i);
        Pack largest = own;
#pragma GCC unroll 16
        for (int k = -reach; k <= reach; ++k)
          largest =
            maximum(largest, maximum(window[0](inverse_column, at.i, k), window[k](inverse_column, at.i)));
        const Pack conductance =
          where(own > zero(), Pack(broadcast(tracer.diffusivity) / maximum<Pack>(own, 0.5 * largest)));

        const Pair slope =
          nodes(at).contravariant({make_stencil<order, path, 0>(patch, at, j)
                                     .gradient([&](const int k) { return window[0](c, at.i, k); }),
                                   make_stencil<order, path, 1>(patch, at, j)
                                     .gradient([&](const int k) { return window[k](c, at.i); })});
        found.set(diffusion::psi_q, at, conductance * slope.q);
        found.set(diffusion::psi_r, at, conductance * slope.r);
        found.set(diffusion::conductance, at, conductance);
      };
      for_each_pack(strip.begin, strip.end, visit);
    }

    const PatchView &patch;
    const TracerView &tracer;
    StencilRows<order, n_components> rows;
  };
}
