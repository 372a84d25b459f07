// Compiled once for each instruction set and precision. The build gives the namespace of the pair as
// RSWE_INSTRUCTION_SET, and the type of its numbers as RSWE_SCALAR.

#include "simd_lanes.h"
#include "stream.h"
#include "sweep.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  Result sweep(const PatchView &patch, const Task<Real> &task, void *scratch)
  {
    [[maybe_unused]] const FlushToZero no_subnormals;
    return sweep_any(patch, task, scratch);
  }

  void show(const PatchView &patch, const Task<Real> &task)
  {
    [[maybe_unused]] const FlushToZero no_subnormals;
    show_all<equations::Nonlinear>(patch, task);
  }

  extern const Functions<Real> functions = {sweep, show, stream_rows};
}
