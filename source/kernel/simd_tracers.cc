// Compiled once for each instruction set, like simd.cc.

#include "simd_lanes.h"

// These build on the packs of the header above.
#include <new>

#include "tracers/diffusion.h"
#include "tracers/transport.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  namespace
  {
    void find_diffusion(const PatchView &patch, const TracerView &tracer, void *scratch)
    {
      [[maybe_unused]] const FlushToZero no_subnormals;
      with_order(patch, [&](const auto order)
                 { Diffusion<order.value>(patch, tracer, static_cast<Value *>(scratch)).run(); });
    }

    /// A Transport lies at the start of the scratch, and its rows follow.
    constexpr std::size_t room_for_transport = 8192 / sizeof(Value);

    template <int order>
    Transport<order> &transport_in(void *scratch)
    {
      return *std::launder(static_cast<Transport<order> *>(scratch));
    }

    void start_tracer(const PatchView &patch, const TracerTask &task, void *scratch)
    {
      with_order(patch,
                 [&](const auto order)
                 {
                   using OfOrder = Transport<order.value>;
                   static_assert(sizeof(OfOrder) <= room_for_transport * sizeof(Value) &&
                                 room_for_transport + OfOrder::size <= scratch_size &&
                                 std::is_trivially_destructible_v<OfOrder>);
                   new (scratch) OfOrder(patch, task, static_cast<Value *>(scratch) + room_for_transport);
                 });
    }

    /// The sweep that calls this already flushes subnormal numbers.
    void follow_sweep(const PatchView &patch, const int j, void *scratch)
    {
      with_order(patch, [&](const auto order) { transport_in<order.value>(scratch).before_row(j); });
    }

    TracerResult finish_tracer(const PatchView &patch, void *scratch)
    {
      [[maybe_unused]] const FlushToZero no_subnormals;
      return with_order(patch, [&](const auto order) { return transport_in<order.value>(scratch).finish(); });
    }
  }

  extern const TracerFunctions tracer_functions = {find_diffusion, start_tracer, follow_sweep, finish_tracer};
}
