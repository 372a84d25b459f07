#pragma once

#include "advection.h"

namespace rswe::scheme::kernel::RSWE_INSTRUCTION_SET
{
  /// Forms what is differentiated in one row, from the state that the stage began with.
  template <Equations equations>
  class FluxRow
  {
  public:
    static constexpr int n_components = equations == Equations::nonlinear ? flux::count_if_nonlinear
                                        : equations == Equations::linear  ? flux::count_if_linear
                                                                          : flux::count_with_advection;

    FluxRow(const PatchView &patch, const Stage<Number> &stage, const int j, const ScratchRow fluxes)
      : patch(patch),
        j(j),
        metric(patch.geometry, j),
        state(stage.state, j),
        potential(patch.potential, j),
        has_potential(patch.potential),
        gravity(broadcast(patch.gravity)),
        fluxes(fluxes)
    {
    }

    void prefetch(const std::ptrdiff_t i) const
    {
      metric.prefetch(i);
      state.prefetch(i);
    }

    void form(const Spot at) const
    {
      const Pack elevation = state(unknown::eta, at);
      const Pair u = state.pair(unknown::u_q, at);
      const Pair contravariant = raise(metric, at, u);
      const Pack column =
        metric(geometry::jacobian, at) * flow_depth<equations>(metric(geometry::depth, at), elevation);

      Pack bernoulli = gravity * elevation;
      if constexpr (equations == Equations::nonlinear)
        bernoulli = multiply_add(broadcast(0.5), dot(u, contravariant), bernoulli);
      if (has_potential)
        bernoulli += potential(0, at);

      fluxes.set(flux::bernoulli, at.i, bernoulli);
      fluxes.set(flux::phi_q, at.i, column * contravariant.q);
      fluxes.set(flux::phi_r, at.i, column * contravariant.r);
      if constexpr (equations == Equations::nonlinear)
        fluxes.set(flux::u_q, at.i, u.q);
      if constexpr (equations == Equations::linear_with_advection)
        Advection(patch, at, j).form(elevation, contravariant, fluxes, at.i);
    }

  private:
    const PatchView &patch;
    int j;
    GeometryRow metric;
    StateRow state;
    Row<double, 1> potential;
    bool has_potential;
    Pack gravity;
    ScratchRow fluxes;
  };
}
