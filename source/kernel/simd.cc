// Compiled once for each instruction set, whose name the build gives as RSWE_INSTRUCTION_SET.

#include "simd_lanes.h"
#include "stream.h"
#include "sweep.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  Result sweep(const PatchView &patch, const Task<double> &task, double *scratch)
  {
    [[maybe_unused]] const FlushToZero no_subnormals;
    return sweep_any(patch, task, scratch);
  }

  void show(const PatchView &patch, const Task<double> &task)
  {
    [[maybe_unused]] const FlushToZero no_subnormals;
    show_all<equations::Nonlinear>(patch, task);
  }

  extern const Functions<double> functions = {sweep, show, stream_rows};
}
