#pragma once

#include <rswe/base/node_array.h>

/**
 * One Runge-Kutta stage on one patch, as a single sweep over its rows. Everything here is plain data, because
 * the kernel is compiled once for each instruction set and must share no inline code with the rest.
 */
namespace rswe::scheme::kernel
{
  /// The kernel's scratch rows hold this many nodes.
  constexpr int widest_patch = 512;

  /// @name The components of a patch's arrays
  /// @{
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

  namespace geometry
  {
    /// The inverse metric, J, the depth at rest (zero on land) and J f.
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

  namespace basis
  {
    enum : int
    {
      q_x,
      q_y,
      r_x,
      r_y,
      count
    };
  }

  namespace source
  {
    /// Vectors have covariant components.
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

  /// How many wet nodes follow without a gap, behind (2 d) and ahead (2 d + 1) along direction d.
  constexpr int n_reaches = 4;

  /// The dissipation coefficient of unknown c along direction d is component 3 d + c.
  constexpr int n_dissipation_coefficients = 2 * unknown::count;

  /// A table of a line holds, for each node, these numbers and then its row of D from the offset
  /// -closure_reach on.
  namespace line
  {
    /// Both weights are zero beyond the patch.
    enum : int
    {
      weight,
      inverse_weight,
      first_coefficient
    };
  }
  /// @}

  enum class Equations
  {
    nonlinear,
    linear,
    linear_with_advection
  };

  /// The stencils that a chunk of nodes needs.
  enum class Path : int
  {
    open,
    q_closure,
    r_closure,
    coast,
    general
  };

  /// Chunks of one row that take the same path. Land has no run.
  struct Run
  {
    int begin;
    int end;
    Path path;
  };

  /// What does not change from stage to stage.
  struct PatchView
  {
    int order = 0;
    Equations equations = Equations::nonlinear;
    double gravity = 0;
    double background_velocity[2] = {};

    int size[2] = {};
    bool has_halo[4] = {};
    NodeView<double> geometry;
    NodeView<double> lines[2];
    /// Row j has the runs from `first_run[j]` to `first_run[j + 1]`.
    const Run *runs = nullptr;
    const int *first_run = nullptr;

    /// @name Null when not needed
    /// @{
    NodeView<float> reach;
    NodeView<double> basis;
    NodeView<float> dissipation;
    NodeView<double> source;
    NodeView<double> potential;
    NodeView<double> damping;
    /// @}
    bool has_nonlinear_drag = false;
  };

  /// register = a register + dt tendency, and then state += b register.
  template <typename Number>
  struct Stage
  {
    double a = 0;
    double b = 0;
    double dt = 1;
    /// Drag is held to the rate that a step of this length resolves. Zero for no limit.
    double drag_time = 0;
    bool takes_survey = false;

    NodeView<Number> state;
    NodeView<Number> increment;
    /// For each side without a halo, the additions to (J eta_t, u_q,t, u_r,t) along it, as row 0.
    NodeView<Number> penalties[4];
  };

  /// A look at the state that a stage leaves.
  struct Survey
  {
    /// The largest |u^a| + sqrt(g h g^aa).
    double wave_rate = 0;
    double largest_elevation = 0;
    /// False if a value is not finite or a depth not positive.
    bool is_sound = true;
  };

  /// Rates of change of the totals, from the terms inside a patch.
  struct Result
  {
    double volume_forcing = 0;
    double energy_forcing = 0;
    double energy_dissipation = 0;
    Survey survey;
  };

  /// The numbers of scratch that a sweep may use.
  constexpr std::size_t scratch_size = std::size_t(220) * (widest_patch + 3 * chunk);

  template <typename Number>
  using Sweep = Result(const PatchView &patch, const Stage<Number> &stage, Number *scratch);
}
