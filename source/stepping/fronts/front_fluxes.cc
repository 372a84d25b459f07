// The first half of a FrontPass: the fluxes.

#include <rswe/stepping/fronts/front_pass.h>
#include <rswe/stepping/fronts/open_edge.h>

namespace rswe::stepping
{
  namespace
  {
    void hold_back(equations::FaceFlux<double> &flux, const double withheld)
    {
      flux.mass *= 1 - withheld;
      flux.carried = (1 - withheld) * flux.carried;
    }

    int index_along(const int side, const FrontMesh::Node &node)
    {
      return mesh::edge_direction(side) == 0 ? node.i : node.j;
    }
  }

  void FrontPass::find_fluxes(const Stage &stage, const kernel::SideLines<Real> &lines)
  {
    if (mesh.cells.empty())
      return;
    read_nodes(lines);
    if (terms.forcing.source || terms.forcing.potential)
      find_lifts();

    functions.find_fluxes({static_cast<int>(mesh.faces.size()), mesh.faces.data(), columns.data(),
                           lifts.empty() ? nullptr : lifts.data(), fluxes.data(), gravity, state.dry_depth});
    for (std::size_t n = 0; n < mesh.openings.size(); ++n)
      fluxes_of_openings[n] = flux_of_opening(mesh.openings[n], stage.time);
    limit_outflow(stage.delta);
  }

  void FrontPass::read_nodes(const kernel::SideLines<Real> &lines)
  {
    // A smooth node may be drained below its bed in a step, which is then taken again.
    for (std::size_t n = 0; n < mesh.nodes.size(); ++n)
    {
      const FrontMesh::Node &node = mesh.nodes[n];
      const auto [elevation, u] = state.unknowns(node.i, node.j);
      columns[n] = {elevation, std::max(node.rest_depth + elevation, 0.),
                    u.q * node.duals[0] + u.r * node.duals[1]};
    }

    // The other block's normal and tangent point against ours.
    for (const auto &[outer, twin] : mesh.twins)
    {
      const auto beyond = [&, side = outer.side, cell = outer.cell](const int c)
      { return lines.beyond[side](c, index_along(side, mesh.nodes[cell]), 0); };
      columns[twin] = {beyond(trace::elevation),
                       std::max(beyond(trace::rest_depth) + beyond(trace::elevation), 0.),
                       -beyond(trace::u_n) * outer.normal - beyond(trace::u_s) * outer.tangent};
    }
  }

  double FrontPass::rise_by_forces(const int from, const int to, const int d) const
  {
    const NodeArray<Real> &source = terms.forcing.source;
    if (!source)
      return 0;
    const FrontMesh::Node &a = mesh.nodes[from], &b = mesh.nodes[to];
    const auto mean = [&](const int first)
    { return 0.5 * (source(first + d, a.i, a.j) + source(first + d, b.i, b.j)); };
    return equations::apparent_rise(faces_take_accelerations ? mean(source::acceleration_q) : 0.,
                                    mean(source::stress_q), columns[from].depth + columns[to].depth, gravity,
                                    wind_fade_depth);
  }

  /// Faces feel a potential, a stress and an acceleration as a change of the bed, so that a sloping surface
  /// can balance them and drive no current along the shore.
  void FrontPass::find_lifts()
  {

    lifts.assign(4 * mesh.faces.size(), 0);
    rises_by_forces.assign(mesh.faces.size(), 0);

    for (std::size_t f = 0; f < mesh.directions.size(); ++f)
    {
      const int d = mesh.directions[f];
      for (int k = 0; k < 3 && d != FrontMesh::across_interface; ++k)
      {
        const int from = mesh.faces[f].line[k], to = mesh.faces[f].line[k + 1];
        const FrontMesh::Node &a = mesh.nodes[from], &b = mesh.nodes[to];

        // Weather is not evaluated away from the water.
        double by_forces = 0, by_potential = 0;
        if (from != to && (roles(0, a.i, a.j) & roles(0, b.i, b.j) & kernel::role::near_water) != 0)
        {
          by_forces = rise_by_forces(from, to, d);
          by_potential = (potential(to) - potential(from)) / gravity;
        }
        lifts[4 * f + k + 1] = lifts[4 * f + k] + (by_forces + by_potential);
        if (k == 1)
          rises_by_forces[f] = by_forces;
      }
    }
  }

  FrontPass::Flux FrontPass::flux_of_opening(const FrontMesh::OuterSide &outer, const double time) const
  {
    const BoundaryTerm &boundary =
      *std::find_if(terms.boundaries.begin(), terms.boundaries.end(),
                    [&](const BoundaryTerm &term) { return term.edge.side == outer.side; });
    const boundary::Interface &condition = *boundary.edge.boundary->condition;
    const boundary::Trace<double> &data =
      boundary.data_at(index_along(outer.side, mesh.nodes[outer.cell]), time);
    const equations::Column<double> &own = columns[outer.cell];
    const auto as_column = [&](const boundary::Trace<double> &trace)
    {
      return equations::Column<double>{trace.elevation, trace.depth(),
                                       trace.u_n * outer.normal + trace.u_s * outer.tangent};
    };
    // A nested grid's rim is a wall where the parent has no water.
    if (std::isnan(data.elevation))
      return {
        0, {}, {outer.length * equations::push_of_wall(own.depth, dot(own.u, outer.normal), gravity), 0}};
    if (std::max(own.depth, data.depth()) <= state.dry_depth)
      return {};

    Flux flux;
    if (condition.is_transparent())
    {
      const equations::Column<double> sides[2] = {own, as_column(data)};
      flux = equations::flux_over_sill<double>(sides, sides, outer.normal, gravity);
    }
    else
    {
      const boundary::Trace<double> inner = {own.elevation, dot(own.u, outer.normal),
                                             dot(own.u, outer.tangent), data.rest_depth, gravity};
      const boundary::Trace<double> water = water_on_open_edge(condition, inner, data, state.dry_depth);
      flux = {water.mass_flux(),
              water.mass_flux() * as_column(water).u,
              {0.5 * gravity * (water.depth() + own.depth) * (water.elevation - own.elevation), 0}};
    }
    return {outer.length * flux.mass, outer.length * flux.carried, {outer.length * flux.push[0], 0}};
  }

  /// If the faces would take more from a front than V h in an Euler step, F and C are scaled
  /// so that it just empties.
  void FrontPass::limit_outflow(const double delta)
  {
    // The list holds each front's outflow at first, and then the share of it that is withheld.
    for (int n = 0; n < mesh.n_fronts; ++n)
    {
      outflows[n] = 0;
      for (int side = 0; side < mesh::n_sides; ++side)
        outflows[n] += std::max(mesh::outward_sign(side) * fluxes[mesh.cells[n].faces[side]].mass, 0.);
    }
    for (std::size_t n = 0; n < mesh.openings.size(); ++n)
      outflows[mesh.openings[n].cell] += std::max(fluxes_of_openings[n].mass, 0.);

    for (int n = 0; n < mesh.n_fronts; ++n)
    {
      const double wanted = delta * outflows[n], available = mesh.cells[n].area * columns[n].depth;
      outflows[n] = wanted > available ? 1 - available / wanted : 0;
      for (int side = 0; side < mesh::n_sides && wanted > available; ++side)
        if (Flux &flux = fluxes[mesh.cells[n].faces[side]]; mesh::outward_sign(side) * flux.mass > 0)
          hold_back(flux, outflows[n]);
    }

    for (std::size_t n = 0; n < mesh.openings.size(); ++n)
      if (fluxes_of_openings[n].mass > 0)
        hold_back(fluxes_of_openings[n], outflows[mesh.openings[n].cell]);
    for (const auto &[cell, side] : mesh.seams)
      withheld(0, mesh.nodes[cell].i, mesh.nodes[cell].j) = cell < mesh.n_fronts ? outflows[cell] : 0;
  }

  double FrontPass::outflow(const int i, const int j, const int side) const
  {
    const std::optional<int> cell = mesh.cell_at(i, j);
    if (!cell)
      return 0;
    double sum = mesh::outward_sign(side) * fluxes[mesh.cells[*cell].faces[side]].mass;
    for (std::size_t n = 0; n < mesh.openings.size(); ++n)
      if (mesh.openings[n].cell == *cell && mesh.openings[n].side == side)
        sum += fluxes_of_openings[n].mass;

    const auto discharge = [&](const int node) { return columns[node].depth * columns[node].u; };
    if (const int margin = *cell - mesh.n_fronts; margin >= 0)
      for (std::size_t f = margin > 0 ? mesh.margins[margin - 1].end_of_faces : 0;
           f < mesh.margins[margin].end_of_faces; ++f)
        if (const FrontMesh::PairFace &face = mesh.pair_faces[f]; face.side == side)
          sum += dot(face.half_area, discharge(*cell) + discharge(face.neighbor));
    return sum;
  }

  void FrontPass::limit_inflow(const std::array<NodeView<const double>, mesh::n_sides> &withheld_by_twins)
  {
    for (const auto &[cell, side] : mesh.seams)
    {
      const FrontMesh::Node &node = mesh.nodes[cell];
      const int d = mesh::normal_direction(side), sign = mesh::outward_sign(side);
      if (Flux &flux = fluxes[mesh.cells[cell].faces[side]]; sign * flux.mass < 0)
        hold_back(flux, withheld_by_twins[side] ? withheld_by_twins[side](0, index_along(side, node), 0)
                                                : withheld(0, node.i + (1 - d) * sign, node.j + d * sign));
    }
  }
}
