#pragma once

#include <rswe/input/input.h>

namespace rswe
{
  /// What the @p file says, with the assignments of the command line applied in their order. If the name of
  /// the file is empty, the @p overrides are all the input.
  inline Input read_with_overrides(const std::string &file, const std::vector<std::string> &overrides,
                                   Log &log)
  {
    Input input = file.empty() ? Input() : Input(file, log);
    for (const std::string &assignment : overrides)
      input.set(assignment);
    return input;
  }
}
