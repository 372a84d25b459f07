#pragma once

#include "rows.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /// Adds the penalties of a patch's edges to the packs that lie on them.
  template <typename System>
  class EdgeTerms
  {
  public:
    EdgeTerms(const PatchView &patch, const Task<Number> &task) : penalties(task.penalties)
    {
      for (int end = 0; end < 2; ++end)
      {
        const int column = end * (patch.size[0] - 1);
        lane_of_edge[end] = only_lane(column % lanes);
        pack_of_edge[end] = patch.has_halo[end] ? -1 : column - column % lanes;
        row_of_edge[end] = patch.has_halo[2 + end] ? -1 : end * (patch.size[1] - 1);
      }
    }

    void add_of_columns(const Spot at, const int j, Tendency &tendency) const
    {
      for (int end = 0; end < 2; ++end)
        if (at.i == pack_of_edge[end])
          add([&](const int c)
              { return where(lane_of_edge[end], broadcast(typed(penalties[end])(c, j, 0))); },
              tendency);
    }

    void add_of_rows(const Spot at, const int j, Tendency &tendency) const
    {
      for (int end = 0; end < 2; ++end)
        if (j == row_of_edge[end])
          add([&](const int c) { return UnknownsRow<System>(penalties[2 + end], 0)(c, at); }, tendency);
    }

  private:
    template <typename Component>
    static void add(const Component &penalty, Tendency &tendency)
    {
      tendency += {penalty(unknown::eta), {penalty(unknown::u_q), penalty(unknown::u_r)}};
      if constexpr (System::is_thermal)
        tendency.content += penalty(thermal_unknown::content);
    }

    LaneMask lane_of_edge[2];
    const NodeView<Number> *penalties;
    int pack_of_edge[2];
    int row_of_edge[2];
  };
}
