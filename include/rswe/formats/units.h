#pragma once

#include <optional>
#include <string_view>

namespace rswe::formats
{
  enum class Quantity
  {
    time,
    length,
    speed,
    /// Volume a second through a metre of width.
    discharge,
    pressure,
    /// In degrees.
    angle
  };

  /// What turns a value in @p unit into SI, if that is a unit of this quantity. No unit means SI.
  std::optional<double> to_si(std::string_view unit, Quantity quantity);

  bool is_unit(std::string_view text);
}
