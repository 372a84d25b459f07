#pragma once

#include <rswe/inversion/inversion_settings.h>

namespace rswe::inversion
{
  /**
   * The slip of each subfault, from a file. That is a table of the columns `subfault`, with a number from 1,
   * and `slip`. Or it is any file of faults, each of which must be one of the subfaults.
   */
  std::vector<double> read_slips(const std::string &path, const InversionSettings &settings,
                                 const Context &context);

  /// Adds the `Noise` of the @p settings to all @p values.
  void add_noise(const InversionSettings &settings, std::vector<double> &values);
}
