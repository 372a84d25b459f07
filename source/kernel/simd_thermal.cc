// The sweep of the thermal system. It is compiled once for each instruction set, like simd.cc.

#include "simd_lanes.h"
#include "sweep.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  Result sweep_thermal(const PatchView &patch, const Task<Real> &task, void *scratch)
  {
    [[maybe_unused]] const FlushToZero no_subnormals;
    return sweep_with<Thermal>(patch, task, scratch);
  }

  void show_thermal(const PatchView &patch, const Task<Real> &task)
  {
    [[maybe_unused]] const FlushToZero no_subnormals;
    show_all<Thermal>(patch, task);
  }

  extern const Functions<Real> thermal_functions = {sweep_thermal, show_thermal, nullptr};
}
