#pragma once

#include <rswe/base/log.h>

namespace rswe::commands
{
  /// Measures the time step beside a plain stream, whole cases, and time against error. @p is_quick
  /// takes small sizes and few steps only. The @p filter is a part of the names of the rows that are wanted.
  void bench(bool is_quick, const std::string &filter, const std::vector<std::string> &overrides, Log &log);

  /// Measures the whole case in @p file beside the first row of bench().
  void bench_case(const std::string &file, bool is_quick, const std::vector<std::string> &overrides,
                  Log &log);
}
