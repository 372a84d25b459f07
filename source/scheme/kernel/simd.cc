// Compiled once for each instruction set, whose name the build gives as RSWE_INSTRUCTION_SET.

#include "simd_lanes.h"
#include "stream.h"
#include "sweep.h"

namespace rswe::scheme::kernel::RSWE_INSTRUCTION_SET
{
  Result sweep(const PatchView &patch, const Stage<double> &stage, double *scratch)
  {
    [[maybe_unused]] const FlushToZero no_subnormals;
    return sweep_any(patch, stage, scratch);
  }

  void show(const PatchView &patch, const Stage<double> &stage)
  {
    [[maybe_unused]] const FlushToZero no_subnormals;
    show_all(patch, stage);
  }

  extern const Functions<double> functions = {sweep, show, take_all_columns, stream_rows};
}
