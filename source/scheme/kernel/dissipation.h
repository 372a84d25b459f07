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

    /// Writes the terms of row @p j into @p extras, where it has runs.
    template <typename Fluxes>
    void apply(const Fluxes &fluxes, const int j, const ScratchRow extras, Totals &totals) const
    {
      const Window ahead = window(fluxes, j, 1), behind = window(along_r, j, -1);
      Pack work = zero();
      int done = 0;
      for (const Run *run = patch.runs + patch.first_run[j], *last = patch.runs + patch.first_run[j + 1];
           run != last; ++run)
      {
        const int begin = run->begin;
        while (run + 1 != last && run[1].begin == run->end)
          ++run;
        behind.rows[0].clear(unknown::count, done, begin);
        weigh_along_q(ahead.rows[0], j, begin, run->end);
        work += apply_to_water(ahead, behind, j, begin, run->end, extras);
        done = run->end;
      }
      behind.rows[0].clear(unknown::count, done, round_up_to_chunk(patch.size[0]));
      totals.energy_dissipation += patch.lines[1](line::weight, j, 0) * work;
    }

  private:
    struct Window
    {
      ScratchRow rows[s + 1];
    };

    /// The transposed difference reads across packs, so all of them are stored before it runs.
    [[gnu::flatten]] void weigh_along_q(const ScratchRow variables, const int j, const int begin,
                                        const int end) const
    {
      const Row<float> nu(patch.dissipation, j);
      const ScratchRow weighted = along_q[0];
      const bool starts_in_halo = begin == 0 && patch.has_halo[0];
      weighted.clear(unknown::count, begin - chunk, begin);
      for (int i = starts_in_halo ? -chunk : begin; i < end; i += lanes)
#pragma GCC unroll 3
        for (int c = 0; c < unknown::count; ++c)
          weighted.set(c, i, nu(c, i) * difference([&](const int k) { return variables(c, i + k); }));
    }

    /// Returns the work, without the weight of the row.
    [[gnu::flatten, gnu::noinline]] Pack apply_to_water(const Window ahead, const Window behind, const int j,
                                                        const int begin, const int end,
                                                        const ScratchRow extras) const
    {
      const Row<float> nu(patch.dissipation, j);
      const Row<double> columns(patch.lines[0], 0);
      const Lookahead<float, n_dissipation_coefficients> coming(patch.dissipation, j + 1);
      const ScratchRow weighted = along_q[0];
      const Pack minus_inverse_weight = broadcast(-patch.lines[1](line::inverse_weight, j, 0));
      Pack work = zero();
      for (int i = begin; i < end; i += lanes)
      {
        coming.fetch(i);
        const Pack column_factor = -columns(line::inverse_weight, i);
        Pack newest[unknown::count], terms[unknown::count], node_work = zero();
#pragma GCC unroll 3
        for (int c = 0; c < unknown::count; ++c)
        {
          newest[c] =
            nu(unknown::count + c, i) * difference([&](const int k) { return ahead.rows[k](c, i); });
          const Pack from_r =
            difference([&](const int k) { return k == 0 ? newest[c] : behind.rows[k](c, i); });
          const Pack from_q = difference([&](const int k) { return weighted(c, i - k); });
          terms[c] = multiply_add(from_q, column_factor, from_r * minus_inverse_weight);
          node_work = multiply_add(ahead.rows[0](c, i), terms[c], node_work);
        }
        for (int c = 0; c < unknown::count; ++c)
        {
          behind.rows[0].set(c, i, newest[c]);
          extras.set(c, i, terms[c]);
        }
        work = multiply_add(columns(line::weight, i), node_work, work);
      }
      return work;
    }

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
