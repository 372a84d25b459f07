#pragma once

#include <rswe/base/error.h>
#include <rswe/base/surface.h>

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace rswe
{
  namespace flow
  {
    class Interface;
  }

  namespace forcing
  {
    class Interface;
  }

  enum class Model
  {
    nonlinear,
    linear,
    /// The nonlinear equations, with a buoyancy that the flow carries in place of the gravity.
    thermal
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

    /// Mesh plugins lack the members below, and bathymetry plugins `depth`.
    Surface surface;
    /// The least and the greatest coordinates of the mesh, from a coarse sample of it.
    std::array<Vec2, 2> extent;
    std::function<double(const Vec2 &)> coriolis;
    std::function<double(const Vec2 &)> depth;

    /// The named boundaries as line segments in space. Throws at @p origin for an unknown name.
    std::function<std::vector<std::array<Vec3, 2>>(const std::string &names, const Origin &origin)>
      boundary_segments;

    /// For forcings: the data that the named boundaries share, or null.
    std::function<std::shared_ptr<const flow::Interface>(const std::string &names)> boundary_data;

    /// For forcings: whether the named boundaries all add the inverse barometer to their data.
    std::function<bool(const std::string &names)> adds_inverse_barometer;

    /// @name Only once the whole case has been read, so not in parse_parameters()
    /// @{
    std::function<std::vector<const forcing::Interface *>()> forcings;
    std::function<const flow::Interface &()> initial_state;
    /// @}

    /// Whether ground may dry and flood. The depth at rest of a place can then be negative.
    bool has_flooding = false;

    /// What the x and y of a planar mesh are, in any form that PROJ reads. Empty if the case does not say.
    std::string coordinate_system = {};

    bool has_background_flow() const { return background_velocity.x != 0 || background_velocity.y != 0; }
  };
}
