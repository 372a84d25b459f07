// Compiled once for each instruction set, like simd.cc.

#include "simd_lanes.h"

// These build on the packs of the header above.
#include "tracers/diffusion.h"
#include "tracers/transport.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  namespace
  {
    void find_diffusion(const PatchView &patch, const TracerView &tracer, double *scratch)
    {
      [[maybe_unused]] const FlushToZero no_subnormals;
      with_order(patch, [&](const auto order) { Diffusion<order.value>(patch, tracer, scratch).run(); });
    }

    double advance_tracer(const PatchView &patch, const TracerTask &task, double *scratch)
    {
      [[maybe_unused]] const FlushToZero no_subnormals;
      return with_order(patch,
                        [&](const auto order) { return Transport<order.value>(patch, task, scratch).run(); });
    }

    bool finish_tracer(const PatchView &patch, const TracerView &tracer, RowRange *ranges)
    {
      [[maybe_unused]] const FlushToZero no_subnormals;
      return find_concentrations(patch, tracer, ranges);
    }
  }

  extern const TracerFunctions tracer_functions = {find_diffusion, advance_tracer, finish_tracer};
}
