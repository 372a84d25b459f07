#pragma once

#include <cmath>

namespace rswe::boundary
{
  /// The water at a boundary node, along the outward normal n and the tangent m = (n_y, -n_x).
  template <typename Number>
  struct Trace
  {
    Number elevation = 0;
    Number u_n = 0;
    Number u_s = 0;
    double rest_depth = 0;
    double gravity = 0;

    Number depth() const { return rest_depth + elevation; }

    Number wave_speed() const
    {
      using std::sqrt;
      return sqrt(gravity * depth());
    }

    /// F = h u_n.
    Number mass_flux() const { return depth() * u_n; }

    /// G_n = u_n^2 / 2 + g eta.
    Number bernoulli() const { return 0.5 * u_n * u_n + gravity * elevation; }
  };

  /// With k the inverse of the node's width, the scheme adds k s_h to eta_t and k (n s_n + m s_s) to u_t.
  template <typename Number>
  struct Penalty
  {
    Number s_h = 0;
    Number s_n = 0;
    Number s_s = 0;
  };

  /// The speeds along the outward normal of small waves on a uniform state.
  struct WaveSpeeds
  {
    WaveSpeeds(const double u_n, const double depth, const double gravity)
      : u_n(u_n), depth(depth), c(std::sqrt(gravity * depth)), outgoing(u_n + c), incoming(u_n - c)
    {
    }

    double u_n;
    double depth;
    double c;
    /// lambda_1 and lambda_2.
    double outgoing;
    double incoming;

    bool is_subcritical() const { return std::abs(u_n) < c; }

    /// The energy method shows a condition to be well posed if its |gamma| is at most this.
    double reflection_bound() const { return std::sqrt(-outgoing / incoming); }
  };

  /// min(u, 0): the speed at which water comes in.
  template <typename Number>
  Number inflow_part(const Number &u)
  {
    return u < 0 ? u : Number(0);
  }

  /// The usual s_s: the tangential velocity is imposed where water comes in.
  template <typename Number>
  Number tangential_penalty(const Trace<Number> &inner, const Trace<double> &data)
  {
    return inflow_part(inner.u_n) * (inner.u_s - data.u_s);
  }

  /// The penalty of a free-slip wall in the nonlinear model.
  template <typename Number>
  Penalty<Number> wall_penalty(const Trace<Number> &inner)
  {
    return {inner.mass_flux(), -inner.wave_speed() * inner.u_n, 0.};
  }
}
