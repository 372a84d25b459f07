#pragma once

#include <string>

namespace rswe
{
  /// The bytes that this process may hope to use: the machine's, or less under a control group or ulimit.
  double available_memory();

  /// Such as "1.5 GB".
  std::string describe_bytes(double bytes);
}
