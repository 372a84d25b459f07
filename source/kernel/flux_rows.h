#pragma once

#include <rswe/sbp/interior.h>

#include "rows.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /**
   * Where a sweep keeps the fluxes. A new row, @p lead rows ahead of the update, replaces the oldest row of
   * the central stencil. The update has just read that one, so the write finds it in the nearest cache.
   *
   * A closure needs more rows at once, and keeps the outermost in spare slots. Both ends use the same ones: a
   * patch has room for both closures, so the first is done with them before the second starts.
   */
  template <int order, int lead, int n_components>
  class FluxRows
  {
    static constexpr int n_shared = lead + sbp::interior_reach(order);
    static constexpr int n_spare = sbp::closure_rows(order) > lead ? sbp::closure_rows(order) - lead : 1;
    static_assert(2 * lead <= n_shared + n_spare &&
                    sbp::closure_rows(order) + sbp::interior_reach(order) <= n_shared + n_spare,
                  "The rows of the start must fit.");

  public:
    static constexpr std::size_t size = n_components * (n_shared + n_spare) * ScratchRow::stride;

    FluxRows(const PatchView &patch, Value *memory)
      : first(patch.has_halo[2] ? -lead : 0),
        end_of_start(patch.has_halo[2] ? lead : sbp::closure_rows(order) + sbp::interior_reach(order)),
        end(patch.size[1] + (patch.has_halo[3] ? lead : 0)),
        first_of_finish(patch.has_halo[3] ? end : end - sbp::closure_rows(order) + lead),
        memory(memory)
    {
    }

    ScratchRow operator[](const int j) const
    {
      if (first <= j && j < end_of_start - n_shared)
        return slot(n_shared + j - first);
      if (first_of_finish <= j && j < end)
        return slot(n_shared + j - first_of_finish);
      return slot(static_cast<unsigned int>(j + 2 * n_shared) % n_shared);
    }

    template <int reach>
    Window<reach> around(const int j) const
    {
      Window<reach> window;
      for (int k = -reach; k <= reach; ++k)
        window.rows[reach + k] = (*this)[j + k];
      return window;
    }

    void clear_columns(const int first_column, const int end_column) const
    {
      for (int n = 0; n < n_shared + n_spare; ++n)
        slot(n).template clear<n_components>(first_column, end_column);
    }

    /// The slots that the start does not fill.
    void clear_unformed(const int first_column, const int end_column) const
    {
      for (int n = end_of_start - first; n < n_shared + n_spare; ++n)
        slot(n).template clear<n_components>(first_column, end_column);
    }

    /// The rows before `end_of_start` are formed before any update. Those from `first_of_finish` on
    /// are formed together too.
    const int first, end_of_start, end, first_of_finish;

  private:
    ScratchRow slot(const std::ptrdiff_t n) const
    {
      return {memory + chunk + n * (n_components * ScratchRow::stride)};
    }

    Value *memory;
  };
}
