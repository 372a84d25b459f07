#pragma once

/// @file
/// Describes the water at a boundary node, and the penalties that act on it.

#include <cmath>

namespace rswe::boundary
{
  /// Describes the water at a boundary node, along the outward normal n and the tangent m = (n_y, -n_x).
  /// `Number` is `double` or #Dual.
  template <typename Number>
  struct Trace
  {
    /// Gives the height eta of the surface above the level at rest, in metres.
    Number elevation = 0;
    /// Gives the velocity along the normal in m/s. It is positive where water leaves.
    Number u_n = 0;
    /// Gives the velocity along the tangent in m/s.
    Number u_s = 0;
    /// Gives the depth at rest, H, in metres.
    double rest_depth = 0;
    /// Gives g in m/s^2. In the thermal model it is the node's buoyancy.
    double gravity = 0;

    /// Returns the whole depth h = H + eta in metres.
    Number depth() const { return rest_depth + elevation; }

    /// Returns c = sqrt(g h) in m/s.
    Number wave_speed() const
    {
      using std::sqrt;
      return sqrt(gravity * depth());
    }

    /// Returns F = h u_n, the outward discharge through a metre of boundary, in m^2/s.
    Number mass_flux() const { return depth() * u_n; }

    /// Returns G_n = u_n^2 / 2 + g eta in m^2/s^2.
    Number bernoulli() const { return 0.5 * u_n * u_n + gravity * elevation; }
  };

  /// With k the inverse of the node's width, the scheme adds k s_h to eta_t and k (n s_n + m s_s) to u_t.
  template <typename Number>
  struct Penalty
  {
    /// Acts on the elevation, and is in m^2/s.
    Number s_h = 0;
    /// Acts on the normal velocity, and is in m^2/s^2.
    Number s_n = 0;
    /// Acts on the tangential velocity, and is in m^2/s^2.
    Number s_s = 0;
  };

  /// Holds the speeds along the outward normal of small waves on a uniform state.
  struct WaveSpeeds
  {
    /// Takes the state's normal velocity in m/s, its depth in metres and the gravity in m/s^2.
    WaveSpeeds(const double u_n, const double depth, const double gravity)
      : u_n(u_n), depth(depth), c(std::sqrt(gravity * depth)), outgoing(u_n + c), incoming(u_n - c)
    {
    }

    /// Gives the state's outward velocity in m/s.
    double u_n;
    /// Gives the state's depth in metres.
    double depth;
    /// Gives the speed sqrt(g h) of waves relative to the water, in m/s.
    double c;
    /// Gives lambda_1 = u_n + c, the speed of the wave that leaves.
    double outgoing;
    /// Gives lambda_2 = u_n - c, the speed of the wave that comes in. It is negative in subcritical flow.
    double incoming;

    /// Returns whether the water crosses the boundary more slowly than waves travel.
    bool is_subcritical() const { return std::abs(u_n) < c; }

    /// The energy method shows a condition to be well posed if its |gamma| is at most this.
    double reflection_bound() const { return std::sqrt(-outgoing / incoming); }
  };

  /// Returns min(u, 0): the outward velocity @p u where water comes in, and zero where it leaves.
  template <typename Number>
  Number inflow_part(const Number &u)
  {
    return u < 0 ? u : Number(0);
  }

  /// Returns the usual s_s, which imposes the data's tangential velocity where water comes in.
  template <typename Number>
  Number tangential_penalty(const Trace<Number> &inner, const Trace<double> &data)
  {
    return inflow_part(inner.u_n) * (inner.u_s - data.u_s);
  }

  /// Returns the penalty of a free-slip wall in the nonlinear model.
  template <typename Number>
  Penalty<Number> wall_penalty(const Trace<Number> &inner)
  {
    return {inner.mass_flux(), -inner.wave_speed() * inner.u_n, 0.};
  }
}
