#pragma once

#include "rows.h"

/// Advection by the linear model's background flow U, in the split form that conserves energy on curved
/// meshes.
namespace rswe::scheme::kernel::RSWE_INSTRUCTION_SET
{
  class Advection
  {
  public:
    Advection(const PatchView &patch, const Spot at, const int j)
      : x(Row<double, basis::count>(patch.basis, j).pair(basis::q_x, at)),
        y(Row<double, basis::count>(patch.basis, j).pair(basis::q_y, at)),
        area_velocity{patch.background_velocity[0] * y.r - patch.background_velocity[1] * x.r,
                      patch.background_velocity[1] * x.q - patch.background_velocity[0] * y.q}
    {
    }

    /// J U^q and J U^r.
    const Pair &velocity() const { return area_velocity; }

    void form(const Pack &elevation, const Pair &contravariant, const ScratchRow fluxes,
              const std::ptrdiff_t i) const
    {
      const Pack carried[unknown::count] = {elevation, dot(contravariant, x), dot(contravariant, y)};
      for (int c = 0; c < unknown::count; ++c)
      {
        fluxes.set(flux::carried + c, i, carried[c]);
        fluxes.set(flux::carried_q + c, i, area_velocity.q * carried[c]);
        fluxes.set(flux::carried_r + c, i, area_velocity.r * carried[c]);
      }
    }

    /// J U . grad of carried quantity @p c, from the derivatives of components of the fluxes.
    template <typename AlongQ, typename AlongR>
    Pack transport(const int c, const AlongQ &d_q, const AlongR &d_r) const
    {
      return 0.5 * (dot(area_velocity, {d_q(flux::carried + c), d_r(flux::carried + c)}) +
                    (d_q(flux::carried_q + c) + d_r(flux::carried_r + c)));
    }

    Pair covariant(const Pack &u, const Pack &v) const
    {
      return {multiply_add(u, x.q, v * y.q), multiply_add(u, x.r, v * y.r)};
    }

  private:
    /// The Cartesian components of e_q and e_r.
    Pair x;
    Pair y;
    Pair area_velocity;
  };
}
