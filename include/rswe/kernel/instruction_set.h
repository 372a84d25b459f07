#pragma once

#include <rswe/base/dual.h>
#include <rswe/kernel/functions.h>

#include <string>
#include <vector>

namespace rswe::kernel
{
  /// The instruction sets that the kernel was built for and this processor has, best first.
  std::vector<std::string> instruction_sets();

  /// @p instruction_set is an index into instruction_sets(). Dual numbers have one kernel for all.
  template <typename Number>
  const Functions<Number> &functions_for(std::size_t instruction_set, Precision precision);

  /// The same for the thermal system, which has a kernel of its own. That has no `stream`.
  template <typename Number>
  const Functions<Number> &thermal_functions_for(std::size_t instruction_set, Precision precision);

  /// This thread's scratch for a sweep.
  template <typename Number>
  void *scratch_of_thread(Precision precision);
}
