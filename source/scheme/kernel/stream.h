#pragma once

#include "rows.h"

namespace rswe::scheme::kernel::RSWE_INSTRUCTION_SET
{
  /// The benchmark's yardstick: it reads the six arrays that a stage reads, and reads and writes the six that
  /// it updates.
  inline Result stream_rows(const PatchView &patch, const Stage<Number> &stage)
  {
    const Pack b = broadcast(stage.b);
    for (int j = 0; j < patch.size[1]; ++j)
    {
      const Row<double> metric(patch.geometry, j);
      const Row<Number> state(stage.state, j), increment(stage.increment, j);
      for (int c = 0; c < unknown::count; ++c)
        for (int i = 0, end = patch.size[0]; i < end; i += lanes)
        {
          const Pack step = multiply_add(metric(2 * c, i), metric(2 * c + 1, i), b * increment(c, i));
          store(increment.at(c, i), step);
          store(state.at(c, i), multiply_add(b, step, state(c, i)));
        }
    }
    return {};
  }
}
