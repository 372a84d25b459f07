// Compiled once for each instruction set, like simd.cc.

#include "simd_lanes.h"

// These build on the packs of the header above.
#include "fronts/band_faces.h"
#include "fronts/band_fluxes.h"
#include "fronts/band_update.h"
#include "fronts/coefficients.h"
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
    template <auto function, typename Returned, typename... Arguments>
    [[gnu::flatten]] Returned flushing(Arguments... arguments)
    {
      [[maybe_unused]] const FlushToZero no_subnormals;
      return function(arguments...);
    }
  }

  extern const FrontFunctions front_functions = {
    find_signs, flushing<record_flood_peaks>, flushing<set_coefficients>, flushing<open_band>,
    close_band, flushing<find_fluxes>,        flushing<advance_band>};
}
