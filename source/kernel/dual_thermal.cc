#define RSWE_INSTRUCTION_SET dual

#include "dual_lanes.h"
#include "sweep.h"

namespace rswe::kernel::dual
{
  extern const Functions<Dual> thermal_functions = {sweep_with<Thermal>, show_all<Thermal>, nullptr};
}
