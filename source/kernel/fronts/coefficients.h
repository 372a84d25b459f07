#pragma once

#include <rswe/sbp/interior.h>

#include "../stencils.h"
#include "bytes.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /// Lets the dissipation of the order @p s follow the depth and the fronts.
  /// state/dissipation.h has the formula.
  template <int s>
  class DissipationCoefficients
  {
    /// The wave rates along q and r, and the inverse of the scale of each unknown.
    enum : int
    {
      rate,
      inverse_scale = rate + 2,
      count = inverse_scale + unknown::count
    };

  public:
    DissipationCoefficients(const PatchView &patch, const FloodView &flood, Value *scratch)
      : patch(patch), flood(flood), rows(scratch), factor(flood.dissipation_strength / (1 << 2 * s))
    {
    }

    void run() const
    {
      const int first_row = patch.has_halo[2] ? -s : 0, first_column = patch.has_halo[0] ? -chunk : 0;
      for (int j = first_row; j < first_row + s; ++j)
        take_row(j);
      for (int j = first_row; j < patch.size[1]; ++j)
      {
        take_row(j + s);
        const Window<s> window = rows.template around<s>(j);
        // The sweep passes over its own chunks without smooth water, but it always reads those of the halo.
        for (int first = first_column; first < patch.size[0]; first += chunk)
          if (j < 0 || first < 0 || ChunkOfBytes(flood.roles, first, j).has_smooth_water())
            for_each_pack(first, first + chunk,
                          [&](const Spot at)
                          {
                            set(0, at, j, [&](const int c, const int k) { return window[0](c, at.i, k); });
                            set(1, at, j, [&](const int c, const int k) { return window[k](c, at.i); });
                          });
      }
    }

  private:
    void take_row(const int j) const
    {
      const ScratchRow row = rows[j];
      const NodeRow<equations::Nonlinear> nodes(patch, j);
      const Row<const Real, unknown::count> state(flood.state, j);
      const Scalar g = patch.constants.gravity, inverse_g = 1 / g;

      for (int first = -chunk; first < patch.size[0] + chunk; first += chunk)
      {
        const ChunkOfBytes roles(flood.roles, first, j);
        const auto take = [&](const Spot at)
        {
          const LaneMask is_smooth = roles.has(at, role::active | role::front, role::active);
          const equations::Geometry<Pack> node = nodes(at);
          const Pack depth = where(is_smooth, Pack(node.rest_depth + state(unknown::eta, at))),
                     column = node.jacobian * depth;
          const Pair rates =
            equations::wave_rates(node.contravariant(state.pair(unknown::u_q, at)), Pack(g * depth), node);
          row.set(rate, at.i, rates.q);
          row.set(rate + 1, at.i, rates.r);
          // The first is zero at a node that the sweep leaves out.
          const Pack of_q = column * node.g_qq, of_r = column * node.g_rr,
                     inverse_of_both = 1 / (of_q * of_r);
          row.set(inverse_scale + unknown::eta, at.i, where(is_smooth, Pack(inverse_g * node.jacobian)));
          row.set(inverse_scale + unknown::u_q, at.i, of_r * inverse_of_both);
          row.set(inverse_scale + unknown::u_r, at.i, of_q * inverse_of_both);
        };
        if (roles.has_smooth_water())
          for_each_pack(
            first, first + chunk,
            [&](const std::ptrdiff_t i)
            {
              nodes.prefetch(i);
              state.prefetch(i);
            },
            take);
        else
          for_each_pack(first, first + chunk, [&](const Spot at) { row.set(inverse_scale, at.i, zero()); });
      }
    }

    /// `value(c, k)` is component c of the node k places ahead along direction @p d.
    template <typename Value>
    void set(const int d, const Spot at, const int j, const Value &value) const
    {
      const auto extreme = [&](const int c, const bool is_largest)
      {
        Pack found = value(c, 0);
#pragma GCC unroll 8
        for (int k = 1; k <= s; ++k)
          found = is_largest ? maximum(found, value(c, k)) : minimum(found, value(c, k));
        return found;
      };
      const LaneMask is_free = extreme(inverse_scale, false) > zero();
      const Pack strength = factor * extreme(rate + d, true);

#pragma GCC unroll 3
      for (int c = 0; c < unknown::count; ++c)
      {
        using Floats = VectorOf<float, lanes * sizeof(float)>::Type;
        const Floats nu =
          __builtin_convertvector(where(is_free, Pack(strength * extreme(inverse_scale + c, false))), Floats);
        __builtin_memcpy(&flood.dissipation(unknown::count * d + c, static_cast<int>(at.i), j), &nu,
                         sizeof(nu));
      }
    }

    /// These are copies, which the compiler knows that no store changes.
    const PatchView patch;
    const FloodView flood;
    const Ring<count, s + 1> rows;
    Scalar factor;
  };

  inline void set_coefficients(const PatchView &patch, const FloodView &flood, void *scratch)
  {
    with_order(patch,
               [&](const auto order)
               {
                 DissipationCoefficients<sbp::difference_order(order.value)>(patch, flood,
                                                                             static_cast<Value *>(scratch))
                   .run();
               });
  }
}
