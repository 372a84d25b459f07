#define RSWE_INSTRUCTION_SET dual

#include "dual_lanes.h"
#include "sweep.h"

namespace rswe::scheme::kernel::dual
{
  Result sweep(const PatchView &patch, const Stage<Dual> &stage, Dual *scratch)
  {
    return sweep_any(patch, stage, scratch);
  }
}
