#pragma once

#include <rswe/equations/quantities.h>

/// @file
/// What a stage does at a front, once the fluxes of its faces are known: an Euler step, and perhaps a mean.
namespace rswe::equations
{
  /// What acts on the water of a front. Vectors have covariant components.
  template <typename Number>
  struct FrontForces
  {
    /// h_t and h u_t from the faces.
    Number rise;
    Pair<Number> momentum;
    /// J f.
    Number rotation;
    /// The members of a Source that the faces do not carry, and those of a forcing::Damping.
    Number source;
    Pair<Number> acceleration;
    Number linear, quadratic, manning, relaxation;
  };

  /// The state after an Euler step, and the volume and the energy that forcing has added to a square metre.
  template <typename Number>
  struct FrontStep
  {
    Unknowns<Number> state;
    Number added_volume;
    Number added_energy;
  };

  template <typename Number>
  RSWE_INLINE Number speed_squared(const Pair<Number> &u, const Geometry<Number> &node)
  {
    return maximum(dot(u, node.contravariant(u)), constant<Number>(0));
  }

  /**
   * An Euler step of the length @p delta. The depth cannot fall below zero, and a dry node has no velocity:
   *
   *   h' = h + delta h_t          u' = u + delta (h u_t / max(h', h / 2) + rotation + forcing)
   *
   * Drag is implicit. At the rate r + k |u| it divides u' by (b + sqrt(b^2 + 4 delta k |u'|)) /
   * 2, with b = 1 + delta r.
   */
  template <typename Number>
  RSWE_INLINE FrontStep<Number> euler_step(const Unknowns<Number> &state, const FrontForces<Number> &forces,
                                           const Geometry<Number> &node, const ScalarOf<Number> delta,
                                           const ScalarOf<Number> g, const ScalarOf<Number> dry_depth)
  {
    const Number bed = -node.rest_depth, depth = state.elevation - bed;
    const Number by_faces = maximum<Number>(state.elevation + delta * forces.rise, bed);
    // A sponge leaves dry ground alone.
    const Number source =
      forces.relaxation > 0
        ? where(depth > dry_depth, Number(forces.source - forces.relaxation * state.elevation))
        : forces.source;
    const Number elevation = maximum<Number>(by_faces + delta * source, bed);
    const auto is_wet = elevation - bed > dry_depth;
    const Number new_depth = maximum<Number>(elevation - bed, constant<Number>(dry_depth));

    const Pair<Number> up = node.contravariant(state.u);
    const Number inverse_mass = 1 / maximum<Number>(new_depth, 0.5 * depth);
    const Pair<Number> unforced = {
      state.u.q + delta * (forces.momentum.q * inverse_mass + forces.rotation * up.r),
      state.u.r + delta * (forces.momentum.r * inverse_mass - forces.rotation * up.q)};
    const Pair<Number> pulled = {unforced.q + delta * (forces.acceleration.q - forces.relaxation * state.u.q),
                                 unforced.r +
                                   delta * (forces.acceleration.r - forces.relaxation * state.u.r)};

    const Number root = inverse_cube_root(new_depth), square = speed_squared(pulled, node);
    const Number k = (root * root) * (root * multiply_add(forces.manning, root, forces.quadratic));
    const Number b = 1 + delta * forces.linear;
    const Number slowing =
      where(is_wet, Number(2 / (b + square_root<Number>(b * b + 4 * delta * k * square_root(square)))));

    // The forces work on the final velocity. In a steady balance that leaves no error of
    // the step in the budget.
    const Pair<Number> u = {slowing * pulled.q, slowing * pulled.r};
    const Number work = (elevation - bed) * dot(node.contravariant(u), {u.q - unforced.q, u.r - unforced.r});
    const Number added = elevation - by_faces;
    return {
      {elevation, u}, added, work + 0.5 * added * (g * (elevation + by_faces) + slowing * slowing * square)};
  }

  /// The mean of two states, in which @p first has the @p weight. It is taken of h and h u, to conserve both.
  template <typename Number>
  RSWE_INLINE Unknowns<Number> mean_of_states(const Unknowns<Number> &first, const Unknowns<Number> &second,
                                              const ScalarOf<Number> weight, const Number &rest_depth,
                                              const ScalarOf<Number> dry_depth)
  {
    const Number elevation =
      maximum<Number>(second.elevation + weight * (first.elevation - second.elevation), -rest_depth);
    const Number depth = rest_depth + elevation;
    const Number share =
      weight * (rest_depth + first.elevation) / maximum(depth, constant<Number>(dry_depth));
    const Number is_wet = where(depth > dry_depth, constant<Number>(1));
    return {elevation,
            {is_wet * (second.u.q + share * (first.u.q - second.u.q)),
             is_wet * (second.u.r + share * (first.u.r - second.u.r))}};
  }

  /// By how much h |u|^2 / 2 + g eta^2 / 2 has grown, written so that high ground costs no digits.
  template <typename Number>
  RSWE_INLINE Number energy_gain(const Unknowns<Number> &before, const Unknowns<Number> &after,
                                 const Geometry<Number> &node, const ScalarOf<Number> g)
  {
    return 0.5 * ((node.rest_depth + after.elevation) * speed_squared(after.u, node) -
                  (node.rest_depth + before.elevation) * speed_squared(before.u, node) +
                  g * (after.elevation - before.elevation) * (after.elevation + before.elevation));
  }
}
