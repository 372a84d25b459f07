#pragma once

#include <rswe/base/parameters.h>
#include <rswe/problem/settings.h>

namespace rswe
{
  /// Declares the entries of the section `Discretization`.
  void declare_discretization(Section &section);
  Settings read_discretization(const Section &section, const Section &equations);

  /// Refuses a tolerance for still water that would hide the arrival of a wave.
  void require_arrivals_above_tolerance(const Section &section, const Settings &settings);
}
