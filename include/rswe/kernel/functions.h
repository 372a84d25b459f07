#pragma once

#include <rswe/kernel/patch_view.h>
#include <rswe/kernel/task.h>

namespace rswe::kernel
{
  /// The size of the scratch that a pass may use.
  template <typename Number>
  constexpr std::size_t scratch_bytes = sizeof(Plain<Number>) * 220 *
                                        (widest_patch(Precision::doubles) + 3 * chunk_of(Precision::doubles));

  /// The kernel as it was compiled for one instruction set and one precision.
  template <typename Number>
  struct Functions
  {
    Result (*sweep)(const PatchView &patch, const Task<Number> &task, void *scratch);

    /// Fills the `renewed` side lines from the state, as a sweep does at its end.
    void (*show)(const PatchView &patch, const Task<Number> &task);

    /// Only moves the data of a sweep through memory, for the benchmark. With b = 0 the state stays.
    void (*stream)(const PatchView &patch, const Task<Number> &task);
  };
}
