#pragma once

#include <rswe/base/precision.h>

#include <array>
#include <optional>
#include <string>

namespace rswe
{
  /// How a problem is discretised: the section `Discretization`.
  struct Settings
  {
    int order = 4;
    Precision precision = Precision::doubles;
    /// The name of one of the stepping::time_methods().
    std::string time_method = "low storage";
    std::optional<double> cfl;
    std::optional<double> time_step;
    std::optional<double> reference_speed;
    std::optional<double> dissipation;
    bool upwind_interfaces = true;
    /// If this is set, water that is so near to rest is not swept. It is in metres.
    std::optional<double> still_water_tolerance;
    /// The most nodes of a patch along q and r. Zeros leave the choice to the layout.
    std::array<int, 2> patch_size = {};
    /// An index into kernel::instruction_sets().
    std::size_t instruction_set = 0;
    /// If this is set, the state keeps its peaks, and a wave has arrived when the water has moved this far.
    std::optional<double> arrival_threshold;

    /// @name With flooding. The grid has their defaults.
    /// @{
    std::optional<double> dry_depth;
    std::optional<double> flood_depth;
    std::optional<double> wind_fade_depth;
    /// @}
  };
}
