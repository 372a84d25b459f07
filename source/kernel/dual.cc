#define RSWE_INSTRUCTION_SET dual

#include "dual_lanes.h"
#include "sweep.h"

namespace rswe::kernel::dual
{
  extern const Functions<Dual> functions = {sweep_any<Dual>, show_all<equations::Nonlinear>, nullptr};
}
