#pragma once

#include <rswe/base/plugin.h>
#include <rswe/base/smoothness.h>

namespace rswe::forcing
{
  /// The entry by which a user promises that the formulas of a forcing are smooth in time.
  void declare_time_scale(Section &section);

  /// Without that promise, nothing is known of formulas that are not steady.
  Smoothness read_time_scale(const Section &section, const Context &context, bool are_steady);
}
