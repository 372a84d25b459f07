#pragma once

#include "side_lines.h"

/// The penalties between blocks, for packs of nodes along an interface. Sides 0 and 1 are the first and the
/// last column, and 2 and 3 the first and the last row.
namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  using EdgeState = equations::EdgeState<Pack>;

  /// The neighbour's water in our directions. Round-off can make land of a shared node on one side only, and
  /// our own mirror image then makes it a wall.
  template <typename TraceRow>
  EdgeState state_beyond(const TraceRow &beyond, const Spot at, const EdgeState &inner,
                         const LaneMask &is_wall)
  {
    return {select(is_wall, inner.elevation, beyond(trace::elevation, at)),
            -select(is_wall, inner.u_n, beyond(trace::u_n, at)),
            select(is_wall, inner.u_s, -beyond(trace::u_s, at)),
            select(is_wall, inner.rest_depth, beyond(trace::rest_depth, at))};
  }

  /// Writes the penalties of the interface on @p side, from the traces of both blocks.
  template <typename System>
  [[gnu::flatten, gnu::noinline]] void penalize_interface(const PatchView &patch, const Task<Number> &task,
                                                          const int side, Totals &totals)
  {
    const int d = side / 2, across = side % 2 * (patch.size[d] - 1);
    const SideGeometryRow sides(patch.interfaces[side], 0);
    const Row<const Number, trace_size<System>> shown(task.lines->shown[side], 0),
      beyond(task.lines->beyond[side], 0);
    const UnknownsRow<System> penalties(task.penalties[side], 0);
    const WeightRow along(patch.weights[1 - d], 0);
    const double g = patch.constants.gravity;
    const Scalar inverse_end_weight = typed(patch.weights[d])(weights::inverse, across, 0);

    const auto visit = [&](const Spot at)
    {
      const EdgeState inner = {shown(trace::elevation, at), shown(trace::u_n, at), shown(trace::u_s, at),
                               shown(trace::rest_depth, at)};
      const Pack weight = along(weights::weight, at);
      const LaneMask is_joined =
        (patch.joined[side] ? Row<const float, 1>(patch.joined[side], 0)(0, at) : weight) > zero();
      const LaneMask is_wall = beyond(trace::rest_depth, at) == broadcast(trace::land);
      const Pack theta = select(is_wall, broadcast(1), broadcast(patch.upwinding)),
                 current = sides(side_geometry::current, at);
      const EdgeState other = state_beyond(beyond, at, inner, is_wall);
      const Pack tangent = 1 / sides(side_geometry::inverse_tangent, at), spacing = magnitude(tangent);

      equations::EdgePenalty<Pack> penalty;
      Pack energy;
      if constexpr (System::is_thermal)
      {
        const Thermal::Edge<Pack> ours = {inner, shown(thermal_trace::contrast, at)};
        const Thermal::Penalty<Pack> whole = Thermal::interface_penalty<Pack>(
          ours, {other, select(is_wall, ours.contrast, beyond(thermal_trace::contrast, at))}, theta, g);
        penalties.set(thermal_unknown::content, at,
                      where(is_joined, Pack(inverse_end_weight * spacing * whole.of_content(ours.contrast))));
        penalty = whole.water;
        energy = Thermal::energy_inflow(ours, whole, g);
      }
      else
      {
        penalty = System::interface_penalty(inner, other, theta, g, current);
        energy = System::energy_inflow(inner, penalty, g, current);
      }

      // The inverse of the node's width is k = 1 / (w |n . e_across|). What is stored is J k s_h, and the
      // covariant components of k (n s_n + m s_s).
      const Pack lift = inverse_end_weight * magnitude(sides(side_geometry::inverse_normal, at));
      const Pack of_across = (side % 2 == 0 ? -inverse_end_weight : inverse_end_weight) * penalty.s_n +
                             lift * sides(side_geometry::skew, at) * penalty.s_s;
      penalties.set(unknown::eta, at, where(is_joined, Pack(inverse_end_weight * spacing * penalty.s_h)));
      penalties.set(unknown::u_q + d, at, where(is_joined, of_across));
      penalties.set(unknown::u_r - d, at, where(is_joined, Pack(lift * tangent * penalty.s_s)));

      // What enters through the two sides of an interface adds up to what it dissipates.
      const Pack length = spacing * weight;
      totals.energy_dissipation += where(is_joined, Pack(length * energy));
      if (patch.potential)
      {
        Value potential[lanes] = {};
        for (int l = 0, n = static_cast<int>(at.i); l < lanes && n < patch.size[1 - d]; ++l, ++n)
          potential[l] = d == 0 ? typed(patch.potential)(0, across, n) : typed(patch.potential)(0, n, across);
        totals.energy_forcing +=
          where(is_joined, Pack(length * System::volume_inflow(inner, penalty, current) * load(potential)));
      }
    };
    for_each_pack(0, patch.size[1 - d], visit);
  }
}
