#pragma once

/// @file
/// Describes the case that a plugin is part of.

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

  /// Names the equations that a case solves.
  enum class Model
  {
    /// The full shallow water equations are solved.
    nonlinear,
    /// The equations are linearised about the depth at rest and Context::background_velocity.
    linear,
    /// The nonlinear equations are solved with a buoyancy that the flow carries in place of the gravity.
    thermal
  };

  /**
   * Holds what a plugin may know of its case. It is the same on all ranks.
   *
   * It is filled as the case is read: first the mesh, then the bathymetry, then the other plugins. A function
   * that is not yet set is empty, and throws if it is called.
   */
  struct Context
  {
    /// Says which equations are solved.
    Model model = Model::nonlinear;
    /// Gives the acceleration of gravity in m/s^2. A boundary condition takes its trace's instead.
    double gravity = 9.81;
    /// Gives the constant velocity, in m/s, about which the linear model is taken.
    Vec2 background_velocity;

    /// Gives the model time at which the case starts, in seconds.
    double start_time = 0;
    /// Gives the model time at which the case ends, in seconds.
    double end_time = 0;
    /// Gives the moment t = 0 in seconds since 1970-01-01 00:00 UTC, if the case has a date.
    std::optional<double> start_date;

    /// Is the plane or sphere on which the mesh lies. Mesh plugins lack this and the members below.
    Surface surface;
    /// Holds the least and the greatest coordinates of the mesh, from a coarse sample of it.
    std::array<Vec2, 2> extent;

    /// Returns the Coriolis parameter f at given coordinates, in 1/s.
    std::function<double(const Vec2 &)> coriolis;

    /// Returns bathymetry::Interface::depth_at() for given coordinates. Bathymetry plugins lack it.
    std::function<double(const Vec2 &)> depth;

    /// Returns the boundaries in `names` as line segments in space. An unknown name is an InputError that
    /// points at `origin`.
    std::function<std::vector<std::array<Vec3, 2>>(const std::string &names, const Origin &origin)>
      boundary_segments;

    /// Returns the data that the named boundaries share, or null if they differ. It is meant for forcings.
    std::function<std::shared_ptr<const flow::Interface>(const std::string &names)> boundary_data;

    /// Returns whether the named boundaries all add the inverse barometer to their data. It is meant for
    /// forcings.
    std::function<bool(const std::string &names)> adds_inverse_barometer;

    /// @name Only once the whole case has been read, so not in parse_parameters()
    /// @{

    /// Returns all forcings of the case.
    std::function<std::vector<const forcing::Interface *>()> forcings;

    /// Returns the flow from which the run starts.
    std::function<const flow::Interface &()> initial_state;
    /// @}

    /// Says whether ground may dry and flood. The depth at rest of a place can then be zero or negative.
    bool has_flooding = false;

    /// Names the projection of a planar mesh, in any form that PROJ reads. It is empty if the case has none.
    std::string coordinate_system = {};

    /// Returns whether the background velocity differs from zero.
    bool has_background_flow() const { return background_velocity.x != 0 || background_velocity.y != 0; }
  };
}
