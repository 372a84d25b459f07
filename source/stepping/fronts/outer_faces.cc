#include <rswe/boundary/interface.h>
#include <rswe/stepping/fronts/open_edge.h>
#include <rswe/stepping/fronts/outer_faces.h>

namespace rswe::stepping
{
  namespace
  {
    bool is_moving_front(const std::uint8_t roles)
    {
      constexpr std::uint8_t both = kernel::role::front | kernel::role::within_reach;
      return (roles & both) == both;
    }
  }

  OuterFaces::OuterFaces(const state::PatchState &state, const PatchTerms &terms, const FrontMarks &marks)
    : state(state),
      patch(state.patch),
      terms(terms),
      roles(marks.roles),
      gravity(patch.problem.context.gravity)
  {
    const auto look_around = [&](const int i, const int j)
    {
      for (int side = 0; side < mesh::n_sides; ++side)
      {
        const int d = mesh::normal_direction(side), sign = mesh::outward_sign(side), a = i + (1 - d) * sign,
                  b = j + d * sign;
        if (patch.outer.contains(a, b) && patch.is_land(a, b))
          beside_land.push_back({i, j, side});
      }
    };
    if (patch.land)
      patch.for_each_active(look_around);
  }

  std::vector<std::array<int, 2>> OuterFaces::rebuild(const FrontMarks::Twins &roles_of_twins)
  {
    faces.clear();
    for (const auto &[i, j, side] : beside_land)
      if (is_moving_front(roles(0, i, j)))
        add(i, j, side, Beyond::wall);
    for (int side = 0; side < mesh::n_sides; ++side)
      if (!patch.has_halo(side))
        add_edge(side, roles_of_twins[side]);

    std::vector<std::array<int, 2>> nodes;
    nodes.reserve(faces.size());
    for (const Face &face : faces)
      nodes.push_back({face.cell.i, face.cell.j});
    return nodes;
  }

  void OuterFaces::add_edge(const int side, const NodeView<const std::uint8_t> &roles_of_twins)
  {
    namespace role = kernel::role;
    const bool is_open = std::any_of(patch.edges.begin(), patch.edges.end(),
                                     [&](const grid::Edge &edge)
                                     { return edge.side == side && !edge.boundary->condition->is_closed(); });
    grid::nodes_on_side(patch.inner, side)
      .for_each(
        [&](const int i, const int j)
        {
          const std::uint8_t ours = roles(0, i, j),
                             theirs = roles_of_twins
                                        ? roles_of_twins(0, mesh::edge_direction(side) == 0 ? i : j, 0)
                                        : 0;
          constexpr std::uint8_t open_face = role::front | role::near_water;
          if (theirs == 0 && is_moving_front(ours))
            add(i, j, side, is_open ? Beyond::opening : Beyond::wall);
          else if (ours != 0 && theirs != 0 && ((ours | theirs) & open_face) == open_face)
            add(i, j, side, Beyond::twin);
        });
  }

  OuterFaces::Vector OuterFaces::dual(const int d, const int i, const int j) const
  {
    const int x = d == 0 ? dual_basis::q : dual_basis::r;
    return {patch.duals(x, i, j), patch.duals(x + 1, i, j), patch.duals(x + 2, i, j)};
  }

  void OuterFaces::add(const int i, const int j, const int side, const Beyond beyond)
  {
    // The tangent along the face is e_a = g_ab e^b, and the metric is J^2 times the adjugate of its inverse.
    const int d = mesh::normal_direction(side), sign = mesh::outward_sign(side);
    const equations::Geometry<double> node = patch.node(i, j);
    const Vector across = dual(d, i, j),
                 along = node.jacobian * node.jacobian *
                         ((d == 0 ? node.g_qq : node.g_rr) * dual(1 - d, i, j) - node.g_qr * across);
    const double spacing = std::sqrt(dot(along, along));
    faces.push_back({{i, j, 0},
                     side,
                     beyond,
                     is_moving_front(roles(0, i, j)),
                     sign / std::sqrt(dot(across, across)) * across,
                     (d == 0 ? -sign : sign) / spacing * along,
                     spacing * patch.lines[1 - d]->weights(weights::weight, d == 0 ? j : i, 0)});
  }

  void OuterFaces::join(const FrontBand &band)
  {
    for (Face &face : faces)
    {
      face.cell = band.node(face.cell.i, face.cell.j);
      if (!face.is_of_front)
        band.view().cells.set(kernel::band_cell::kind, face.cell.place, 0, kernel::band_cell::is_margin);
    }
  }

  void OuterFaces::find_fluxes(const double time, const kernel::SideLines<Real> &lines,
                               const kernel::BandView &band)
  {
    for (const Face &face : faces)
      for (int c = 0; c < kernel::band_outer::count; ++c)
        band.outer.set(c, face.cell.place, 0, 0);

    for (Face &face : faces)
    {
      const auto [i, j, place] = face.cell;
      const auto [elevation, u] = state.unknowns(i, j);
      face.own = {elevation, std::max(patch.rest_depth(i, j) + elevation, 0.),
                  u.q * dual(0, i, j) + u.r * dual(1, i, j)};
      const equations::FaceFlux<double> flux = face.beyond == Beyond::wall ? flux_of_wall(face)
                                               : face.beyond == Beyond::opening
                                                 ? flux_of_opening(face, time)
                                                 : flux_to_twin(face, lines.beyond[face.side]);
      face.flux = {face.length * flux.mass, face.length * flux.carried, {face.length * flux.push[0], 0}};
      band.outer.add(kernel::band_outer::outflow, place, 0, std::max(face.flux.mass, 0.));
    }
  }

  equations::FaceFlux<double> OuterFaces::flux_of_wall(const Face &face) const
  {
    return {0, {}, {equations::push_of_wall(face.own.depth, dot(face.own.u, face.normal), gravity), 0}};
  }

  equations::FaceFlux<double> OuterFaces::flux_of_opening(const Face &face, const double time) const
  {
    const BoundaryTerm &boundary =
      *std::find_if(terms.boundaries.begin(), terms.boundaries.end(),
                    [&](const BoundaryTerm &term) { return term.edge.side == face.side; });
    const boundary::Interface &condition = *boundary.edge.boundary->condition;
    const boundary::Trace<double> &data = boundary.data_at(face.along(), time);
    const equations::Column<double> &own = face.own;
    const auto as_column = [&](const boundary::Trace<double> &trace)
    {
      return equations::Column<double>{trace.elevation, trace.depth(),
                                       trace.u_n * face.normal + trace.u_s * face.tangent};
    };
    // A nested grid's rim is a wall where the parent has no water.
    if (std::isnan(data.elevation))
      return flux_of_wall(face);
    if (std::max(own.depth, data.depth()) <= state.dry_depth)
      return {};

    if (condition.is_transparent())
    {
      const equations::Column<double> sides[2] = {own, as_column(data)};
      return equations::flux_over_sill<double>(sides, sides, face.normal, gravity);
    }
    const boundary::Trace<double> inner = {own.elevation, dot(own.u, face.normal), dot(own.u, face.tangent),
                                           data.rest_depth, gravity};
    const boundary::Trace<double> water = water_on_open_edge(condition, inner, data, state.dry_depth);
    return {water.mass_flux(),
            water.mass_flux() * as_column(water).u,
            {0.5 * gravity * (water.depth() + own.depth) * (water.elevation - own.elevation), 0}};
  }

  /// The two nodes lie at the same place, so the flux is of first order.
  equations::FaceFlux<double> OuterFaces::flux_to_twin(const Face &face,
                                                       const NodeView<const Real> &traces) const
  {
    // The other block's normal and tangent point against ours.
    const auto beyond = [&](const int c) { return traces(c, face.along(), 0); };
    const equations::Column<double> sides[2] = {
      face.own,
      {beyond(trace::elevation), std::max(beyond(trace::rest_depth) + beyond(trace::elevation), 0.),
       -beyond(trace::u_n) * face.normal - beyond(trace::u_s) * face.tangent}};
    if (std::max(sides[0].depth, sides[1].depth) <= state.dry_depth)
      return {};
    return equations::flux_over_sill<double>(sides, sides, face.normal, gravity);
  }

  void OuterFaces::limit(const kernel::BandView &band, const Withheld &by_twins)
  {
    for (Face &face : faces)
    {
      const double withheld = face.flux.mass > 0            ? band.withheld(0, face.cell.i, face.cell.j)
                              : face.beyond == Beyond::twin ? by_twins[face.side](0, face.along(), 0)
                                                            : 0;
      face.flux.mass *= 1 - withheld;
      face.flux.carried = (1 - withheld) * face.flux.carried;
    }
  }

  void OuterFaces::hand_over(const kernel::BandView &band, state::Budget &rates) const
  {
    for (const auto &[cell, side, beyond, is_of_front, normal, tangent, length, own, flux] : faces)
    {
      const Vector loss = flux.push[0] * normal + flux.carried - flux.mass * own.u;
      const double bernoulli = gravity * own.elevation + 0.5 * dot(own.u, own.u),
                   potential = terms.forcing.potential ? terms.forcing.potential(0, cell.i, cell.j) : 0;
      if (beyond == Beyond::opening)
      {
        rates.volume_inflow -= flux.mass;
        rates.energy_boundary -= flux.mass * bernoulli + dot(own.u, loss);
        rates.energy_forcing -= flux.mass * potential;
      }

      // The sweep lets a smooth node's own flux out through the block's edge, and the face takes the place of
      // that.
      const double own_flux = is_of_front ? 0 : length * own.depth * dot(own.u, normal);
      rates.energy_fronts -= own_flux * (bernoulli + potential);

      band.outer.add(kernel::band_outer::mass, cell.place, 0, own_flux - flux.mass);
      band.outer.add(kernel::band_outer::momentum, cell.place, 0, -loss.x);
      band.outer.add(kernel::band_outer::momentum + 1, cell.place, 0, -loss.y);
      band.outer.add(kernel::band_outer::momentum + 2, cell.place, 0, -loss.z);
    }
  }
}
