// Compiled once for each instruction set, like simd.cc.

#include "simd_lanes.h"

// These build on the packs of the header above.
#include "fronts/coefficients.h"
#include "fronts/lists.h"
#include "fronts/peaks.h"
#include "fronts/signs.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  namespace
  {
    [[gnu::flatten]] FloodSurvey find_signs(const PatchView &patch, const FloodView &flood, void *scratch)
    {
      [[maybe_unused]] const FlushToZero no_subnormals;
      return SignFinder(patch, flood, static_cast<Value *>(scratch)).run();
    }

    /// The same function, without subnormal numbers.
    template <auto function, typename... Arguments>
    [[gnu::flatten]] auto flushing(Arguments... arguments)
    {
      [[maybe_unused]] const FlushToZero no_subnormals;
      return function(arguments...);
    }
  }

  extern const FrontFunctions front_functions = {
    find_signs, flushing<record_flood_peaks, const PatchView &, const FloodView &>,
    flushing<set_coefficients, const PatchView &, const FloodView &, void *>,
    flushing<find_face_fluxes, const FaceTask &>, flushing<advance_fronts, const FrontTask &>};
}
