#pragma once

/// @file
/// The numbers that belong to a node, and their order in the arrays that hold them.

namespace rswe
{
  /// The elevation, and the covariant components u . e_q and u . e_r of the velocity.
  namespace unknown
  {
    enum : int
    {
      eta,
      u_q,
      u_r,
      count
    };
  }

  /// The thermal model has one more: h tau, with the contrast tau = sqrt(b / g) - 1 of the buoyancy b.
  namespace thermal_unknown
  {
    enum : int
    {
      content = unknown::count,
      count
    };
  }

  /// The inverse metric g^ab, the Jacobian J, the depth at rest H, which is negative above the sea, and J f.
  namespace geometry
  {
    enum : int
    {
      g_qq,
      g_qr,
      g_rr,
      jacobian,
      depth,
      rotation,
      count
    };
  }

  /// The x and y components of the tangents e_q and e_r.
  namespace basis
  {
    enum : int
    {
      q_x,
      r_x,
      q_y,
      r_y,
      count
    };
  }

  /// The vectors e^q and e^r in space, each with its x, y and z. Only fronts and feedback need them.
  namespace dual_basis
  {
    enum : int
    {
      q,
      r = q + 3,
      count = r + 3
    };
  }

  /// The members of a Source, with vectors in covariant components.
  namespace source
  {
    enum : int
    {
      mass,
      acceleration_q,
      acceleration_r,
      stress_q,
      stress_r,
      count
    };
  }

  /// The members of a forcing::Damping.
  namespace damping
  {
    enum : int
    {
      linear,
      quadratic,
      manning,
      relaxation,
      count
    };
  }

  /// In the thermal model, the rate of a sponge times the depth of its target, and times the target's h tau.
  namespace pull
  {
    enum : int
    {
      depth,
      content,
      count
    };
  }

  /// The dissipation has a coefficient for each of the three unknowns c and each direction d, which is
  /// component 3 d + c.
  constexpr int n_dissipation_coefficients = 2 * unknown::count;

  /// The highest values so far, and the first time at which the water had moved by a threshold
  /// from where it started.
  namespace peak
  {
    enum : int
    {
      elevation,
      speed_squared,
      arrival,
      initial_elevation,
      count
    };
  }

  /// With flooding, two more follow: the highest h and h |u|^2.
  namespace flood_peak
  {
    enum : int
    {
      depth = peak::count,
      momentum_flux,
      count
    };
  }

  /// The water on an interface, which a block shows to its neighbour: the members of an equations::EdgeState.
  namespace trace
  {
    enum : int
    {
      elevation,
      u_n,
      u_s,
      rest_depth,
      count
    };

    /// This stands for the depth of land. Any real depth, of either sign, is far greater. A float holds it
    /// exactly.
    constexpr double land = -0x1p100;
  }

  /// In the thermal model the contrast tau follows.
  namespace thermal_trace
  {
    enum : int
    {
      contrast = trace::count,
      count
    };
  }

  /// What turns covariant components into a trace, with the outward normal n and the
  /// tangent m of the interface.
  namespace side_geometry
  {
    enum : int
    {
      /// 1 / (n . e_across)
      inverse_normal,
      /// m . e_across
      skew,
      /// 1 / (m . e_along)
      inverse_tangent,
      /// n . U, with the linear model's current U.
      current,
      /// H, or trace::land.
      rest_depth,
      count
    };
  }
}
