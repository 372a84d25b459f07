#pragma once

#include <rswe/base/surface.h>

#include <functional>
#include <optional>

namespace rswe
{
  enum class Model
  {
    nonlinear,
    linear
  };

  /// What a plugin may know of the case it is part of.
  struct Context
  {
    Model model = Model::nonlinear;
    double gravity = 9.81;
    /// The constant velocity about which the linear model is taken.
    Vec2 background_velocity;

    double start_time = 0;
    double end_time = 0;
    /// The moment t = 0 in seconds since 1970-01-01 00:00 UTC, if the case has a date.
    std::optional<double> start_date;

    /// Mesh plugins lack the members below, and bathymetry plugins the last.
    Surface surface;
    std::function<double(const Vec2 &)> coriolis;
    std::function<double(const Vec2 &)> depth;

    bool has_background_flow() const { return background_velocity.x != 0 || background_velocity.y != 0; }
  };
}
