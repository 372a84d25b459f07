#pragma once

#include "rows.h"

namespace rswe::scheme::kernel::RSWE_INSTRUCTION_SET
{
  /// -Delta^T [nu Delta] of the energy variables along q and r, row by row. The coefficients know of land and
  /// edges.
  template <int order>
  class Dissipation
  {
    static constexpr int s = sbp::difference_order(order);
    /// nu Delta of the stencils that start in a row.
    using AlongR = Ring<unknown::count, s + 1>;
    using AlongQ = Ring<unknown::count, 1>;

  public:
    static constexpr std::size_t size = AlongR::size + AlongQ::size;

    Dissipation(const PatchView &patch, Number *memory)
      : patch(patch), along_r{memory}, along_q{memory + AlongR::size}
    {
    }

    /// Prepares for row 0. The fluxes of the rows up to s must have been formed.
    template <typename Fluxes>
    void start(const Fluxes &fluxes) const
    {
      const int width = round_up_to_chunk(patch.size[0]);
      along_r.clear(0, width);
      for (int j = patch.has_halo[2] ? -s : 0; j < 0; ++j)
      {
        const Window ahead = window(fluxes, j, 1);
        for (int c = 0; c < unknown::count; ++c)
          for (int i = 0; i < width; i += lanes)
            along_r[j].set(c, i,
                           Row(patch.dissipation, j)(unknown::count + c, i) *
                             difference([&](const int k) { return ahead.rows[k](c, i); }));
      }
    }

    /// Writes the terms of row @p j into @p extras.
    template <typename Fluxes>
    void apply(const Fluxes &fluxes, const int j, const ScratchRow extras, Totals &totals) const
    {
      const int width = round_up_to_chunk(patch.size[0]);
      const Row<float> nu(patch.dissipation, j);
      const Row<double> columns(patch.lines[0], 0);
      const Window ahead = window(fluxes, j, 1), behind = window(along_r, j, -1);
      const ScratchRow weighted = along_q[0];
      const Pack inverse_row_weight = broadcast(patch.lines[1](line::inverse_weight, j, 0));

      // The transposed difference reads across packs, so it runs after all of them are stored.
      for (int c = 0; c < unknown::count; ++c)
      {
        for (int i = -chunk; i < 0; i += lanes)
          weighted.set(c, i,
                       patch.has_halo[0]
                         ? Pack(nu(c, i) * difference([&](const int k) { return ahead.rows[0](c, i + k); }))
                         : zero());
        for (int i = 0; i < width; i += lanes)
          weighted.set(c, i, nu(c, i) * difference([&](const int k) { return ahead.rows[0](c, i + k); }));
      }

      Pack work = zero();
      for (int i = 0; i < width; i += lanes)
      {
        Pack node_work = zero();
#pragma GCC unroll 3
        for (int c = 0; c < unknown::count; ++c)
        {
          const Pack newest =
            nu(unknown::count + c, i) * difference([&](const int k) { return ahead.rows[k](c, i); });
          const Pack from_r = difference([&](const int k) { return k == 0 ? newest : behind.rows[k](c, i); });
          const Pack from_q = difference([&](const int k) { return weighted(c, i - k); });
          const Pack term =
            -multiply_add(from_q, columns(line::inverse_weight, i), from_r * inverse_row_weight);
          node_work = multiply_add(ahead.rows[0](c, i), term, node_work);
          behind.rows[0].set(c, i, newest);
          extras.set(c, i, term);
        }
        work = multiply_add(columns(line::weight, i), node_work, work);
      }
      totals.energy_dissipation += patch.lines[1](line::weight, j, 0) * work;
    }

  private:
    struct Window
    {
      ScratchRow rows[s + 1];
    };

    template <typename Rows>
    static Window window(const Rows &ring, const int j, const int step)
    {
      Window found;
      for (int k = 0; k <= s; ++k)
        found.rows[k] = ring[j + step * k];
      return found;
    }

    /// Pairs the nodes with equal weights, so that a constant gives exactly zero at the usual order.
    template <typename Value>
    static Pack difference(const Value &value)
    {
      const auto paired = [&](const int k)
      {
        return s % 2 == 1 ? Pack(value(k) - value(s - k))
                          : Pack((value(k) - value(s / 2)) + (value(s - k) - value(s / 2)));
      };
      Pack sum = paired(0);
#pragma GCC unroll 4
      for (int k = 1; 2 * k < s; ++k)
        sum = multiply_add(broadcast(sbp::difference_coefficient(s, k)), paired(k), sum);
      return sum;
    }

    const PatchView &patch;
    AlongR along_r;
    AlongQ along_q;
  };
}
