#pragma once

#include <rswe/base/log.h>
#include <rswe/simulation/options.h>

namespace rswe::commands
{
  /// Stores each gauge's response to every subfault.
  void respond(const Options &options, Log &log);

  /// Finds the slip from the gauges' records. It takes stored responses if there are any.
  void invert(const Options &options, Log &log);

  /// Writes the gauges' series for the table of @p slips, from the stored responses.
  void scenario(const Options &options, const std::string &slips, Log &log);
}
