#pragma once

#include "rows.h"

/// The row that is updated in place still needs its old u_r along q.
/// Registers hold it, which costs less than a copy of the row.
namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /// The old u_r of one chunk, which the next strip needs after this one has been updated.
  struct SavedChunk
  {
    static constexpr int n_packs = chunk / lanes;

    template <int count>
    void save(const Row<Number, count> &state, const std::ptrdiff_t start)
    {
      for (std::ptrdiff_t n = 0; n < n_packs; ++n)
        packs[n] = state(unknown::u_r, {start, start + n * lanes});
    }

    Pack packs[n_packs] = {};
  };

  /// The old u_r of the packs within @p reach nodes of the one that is being updated.
  template <int reach>
  class Neighbors
  {
    static constexpr int n_aside = (reach + lanes - 1) / lanes;

  public:
    explicit Neighbors(const SavedChunk &before_strip)
    {
#pragma GCC unroll 8
      for (int n = 0; n < n_aside; ++n)
        packs[1 + n] = before_strip.packs[SavedChunk::n_packs - n_aside + n];
    }

    /// Moves on to the next pack of the strip. Nothing after the pack at @p last is read.
    template <int count>
    void step(const Row<Number, count> &state, const Spot at, const std::ptrdiff_t last)
    {
#pragma GCC unroll 8
      for (int n = 0; n < n_aside; ++n)
        packs[n] = packs[n + 1];
      packs[n_aside] = state(unknown::u_r, at);
#pragma GCC unroll 8
      for (int n = 1; n <= n_aside; ++n)
      {
        const std::ptrdiff_t ahead = at.i + std::ptrdiff_t(n) * lanes, i = ahead < last ? ahead : last;
        packs[n_aside + n] = state(unknown::u_r, {lanes == chunk ? i : i & -chunk, i});
      }
    }

    /// The pack that lies @p k nodes ahead.
    Pack operator()(const int k) const
    {
      const int place = n_aside * lanes + k;
      return place % lanes == 0 ? packs[place / lanes]
                                : spanning(packs[place / lanes], packs[place / lanes + 1], place % lanes);
    }

  private:
    Pack packs[2 * n_aside + 1] = {};
  };
}
