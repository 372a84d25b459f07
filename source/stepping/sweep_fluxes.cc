#include <rswe/equations/thermal.h>
#include <rswe/sbp/face_rule.h>
#include <rswe/stepping/sweep_fluxes.h>

namespace rswe::stepping
{
  SweepFluxes::SweepFluxes(const state::PatchState &water, const PatchTerms &terms,
                           const kernel::SideLines<Real> &lines, const double time)
    : water(water),
      patch(water.patch),
      terms(terms),
      lines(lines),
      time(time),
      constants(patch.problem.constants())
  {
  }

  double SweepFluxes::outflow(const int i, const int j, const int side) const
  {
    if (!water.mask.is_smooth(i, j))
      return 0;
    const int d = mesh::normal_direction(side), sign = mesh::outward_sign(side);
    const double weight = patch.lines[1 - d]->weights(weights::weight, d == 0 ? j : i, 0);
    if (!patch.outer.contains(i + (1 - d) * sign, j + d * sign))
      return weight * through_edge(i, j, side);
    const int a = i + (1 - d) * std::min(sign, 0), b = j + d * std::min(sign, 0);
    return sign * weight * (by_pairs(a, b, d) + by_dissipation(a, b, d));
  }

  /// A pair of nodes with only smooth water between them carries Q_ij (phi_i + phi_j). The split form of a
  /// current adds Q_ij (J U_i + J U_j) (eta_i + eta_j) / 2.
  double SweepFluxes::by_pairs(const int i, const int j, const int d) const
  {
    const mesh::Block &block = patch.problem.domain.blocks[patch.tile.block];
    const sbp::FaceRule rule(patch.derivatives[d], patch.tile.box.first[d] + (d == 0 ? i : j),
                             block.periodic[d] ? -block.size[d] - widest_chunk : 0);
    double sum = 0;
    for (const auto &[first, last, q] : rule.pairs)
    {
      const int i_1 = i + (1 - d) * first, j_1 = j + d * first, i_2 = i + (1 - d) * last, j_2 = j + d * last;
      if (are_smooth(i_1, j_1, d, last - first + 1))
        sum +=
          q * (fluxes(i_1, j_1)[equations::flux::phi_q + d] + fluxes(i_2, j_2)[equations::flux::phi_q + d] +
               0.5 * (current(i_1, j_1, d) + current(i_2, j_2, d)) *
                 (water.elevation(i_1, j_1) + water.elevation(i_2, j_2)));
    }
    return sum;
  }

  /// A stencil takes c_k nu Delta G from its node k. What it takes from the nodes before the face crosses
  /// that.
  double SweepFluxes::by_dissipation(const int i, const int j, const int d) const
  {
    const int s = sbp::difference_order(patch.problem.domain.order);
    double sum = 0, before_face = 0;
    for (int back = 0; back < s && water.dissipation; ++back)
    {
      before_face += sbp::difference_coefficient(s, back);
      const int a = i - (1 - d) * back, b = j - d * back;
      if (!are_smooth(a, b, d, s + 1))
        continue;
      const double first = fluxes(a, b)[equations::flux::bernoulli];
      double difference = 0;
      for (int k = 1; k <= s; ++k)
        difference += sbp::difference_coefficient(s, k) *
                      (fluxes(a + (1 - d) * k, b + d * k)[equations::flux::bernoulli] - first);
      for (int k = 0; k < s && patch.problem.is_thermal(); ++k)
        difference -= sbp::difference_coefficient(s - 1, k) * rest_of_head(a + (1 - d) * k, b + d * k, d);
      sum += before_face * water.dissipation(unknown::count * d + unknown::eta, a, b) * difference;
    }
    return sum;
  }

  /// This is the node's own flux, less what the penalty of the boundary or the interface gives back.
  double SweepFluxes::through_edge(const int i, const int j, const int side) const
  {
    const int d = mesh::normal_direction(side), along = d == 0 ? j : i;
    if (!patch.interfaces[side])
    {
      for (const BoundaryTerm &boundary : terms.boundaries)
        if (state::Budget ignored; boundary.edge.side == side && !penalties[side])
        {
          penalties[side] = NodeArray<Real>(equations::n_unknowns(patch.problem.system()),
                                            {{0, 0}, {patch.inner.size[1 - d], 1}}, patch.precision());
          boundary.penalize<Real>(time, water.array(state::Array::swept), water.mask, {},
                                  penalties[side].view(), ignored);
        }
      return mesh::outward_sign(side) *
               (fluxes(i, j)[equations::flux::phi_q + d] + current(i, j, d) * water.elevation(i, j)) -
             patch.lines[d]->weights(weights::weight, d == 0 ? i : j, 0) *
               penalties[side](unknown::eta, along, 0);
    }

    // Land beyond is a wall, and a front beyond has a face of its own.
    const auto ours = [&](const int c) { return lines.shown[side](c, along, 0); };
    const auto theirs = [&](const int c) { return lines.beyond[side](c, along, 0); };
    const NodeView<const float> joined = water.mask.joined(side);
    if (theirs(trace::rest_depth) == trace::land || (joined && joined(0, along, 0) <= 0))
      return 0;
    const equations::EdgeState<double> inner = {ours(trace::elevation), ours(trace::u_n), ours(trace::u_s),
                                                ours(trace::rest_depth)};
    const equations::EdgeState<double> other = {theirs(trace::elevation), -theirs(trace::u_n),
                                                -theirs(trace::u_s), theirs(trace::rest_depth)};
    const double theta = patch.problem.settings.upwind_interfaces ? 1 : 0,
                 current_n = patch.interfaces[side](side_geometry::current, along, 0);
    const auto inflow = [&](const auto system)
    {
      return system.volume_inflow(
        inner, system.interface_penalty(inner, other, theta, constants.gravity, current_n), current_n);
    };
    const double inverse_spacing = std::abs(patch.interfaces[side](side_geometry::inverse_tangent, along, 0));
    if (!patch.problem.is_thermal())
      return -(patch.problem.is_linear() ? inflow(equations::Linear()) : inflow(equations::Nonlinear())) /
             inverse_spacing;
    const equations::Thermal::Penalty<double> penalty = equations::Thermal::interface_penalty<double>(
      {inner, ours(thermal_trace::contrast)}, {other, theirs(thermal_trace::contrast)}, theta,
      constants.gravity);
    return -equations::Thermal::volume_inflow(inner, penalty.water, current_n) / inverse_spacing;
  }

  double SweepFluxes::rest_of_head(const int i, const int j, const int d) const
  {
    const auto lift = [&](const int a, const int b)
    {
      return equations::Thermal::lift(water.contrast(a, b), water.elevation(a, b), patch.rest_depth(a, b),
                                      constants.gravity);
    };
    return equations::Thermal::rest_of_head(water.contrast(i, j), lift(i, j),
                                            water.contrast(i + 1 - d, j + d), lift(i + 1 - d, j + d));
  }

  std::array<double, equations::flux::n_common> SweepFluxes::fluxes(const int i, const int j) const
  {
    const double potential = terms.forcing.potential ? terms.forcing.potential(0, i, j) : 0;
    const auto of = [&](const auto system,
                        const auto... content) -> std::array<double, equations::flux::n_common>
    {
      const auto [values] = system.fluxes(water.unknowns(i, j), content..., patch.node(i, j), constants);
      return {values[0] + potential, values[1], values[2]};
    };
    if (patch.problem.is_thermal())
      return of(equations::Thermal(), water.array(state::Array::swept)(thermal_unknown::content, i, j));
    return patch.problem.is_linear() ? of(equations::Linear()) : of(equations::Nonlinear());
  }

  double SweepFluxes::current(const int i, const int j, const int d) const
  {
    if (!patch.problem.context.has_background_flow())
      return 0;
    const equations::Pair<double> both =
      equations::LinearWithCurrent::area_current(patch.node(i, j), constants);
    return d == 0 ? both.q : both.r;
  }

  bool SweepFluxes::are_smooth(const int i, const int j, const int d, const int count) const
  {
    for (int k = 0; k < count; ++k)
      if (const int a = i + (1 - d) * k, b = j + d * k;
          !patch.outer.contains(a, b) || !water.mask.is_smooth(a, b))
        return false;
    return true;
  }
}
