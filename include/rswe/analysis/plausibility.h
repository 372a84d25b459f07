#pragma once

#include <rswe/scheme/stepper.h>

namespace rswe::analysis
{
  /// Collective. Warns of what can run but is most likely a slip in a sign or a unit.
  void warn_of_implausible_set_up(const scheme::Stepper &stepper, Log &log);
}
