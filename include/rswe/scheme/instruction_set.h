#pragma once

#include <rswe/base/dual.h>
#include <rswe/scheme/kernel.h>

#include <string>
#include <vector>

namespace rswe::scheme
{
  /// The instruction sets that the kernel was built for and this processor has, best first.
  std::vector<std::string> instruction_sets();

  /// Runs a stage on a patch with this thread's scratch. @p instruction_set is an index into
  /// instruction_sets().
  kernel::Result sweep(const kernel::PatchView &patch, const kernel::Stage<double> &stage,
                       std::size_t instruction_set);
  kernel::Result sweep(const kernel::PatchView &patch, const kernel::Stage<Dual> &stage,
                       std::size_t instruction_set);

  /// Only moves the data of a stage through memory, with the best instruction set. For b = 0 the state stays.
  void stream(const kernel::PatchView &patch, const kernel::Stage<double> &stage);
}
