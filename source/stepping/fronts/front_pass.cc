// The set-up of a FrontPass, and its second half: the update.

#include <rswe/stepping/fronts/front_pass.h>

namespace rswe::stepping
{
  namespace front = kernel::front;

  FrontPass::FrontPass(state::PatchState &state, const PatchTerms &terms, const FrontMarks &marks,
                       const double wind_fade_depth)
    : withheld(1, state.patch.outer),
      state(state),
      patch(state.patch),
      terms(terms),
      roles(marks.roles),
      functions(kernel::front_functions(patch.problem.settings.instruction_set, patch.precision())),
      gravity(patch.problem.context.gravity),
      wind_fade_depth(wind_fade_depth),
      mesh(state, marks)
  {
    for (const auto &forcing : patch.problem.forcings)
      faces_take_accelerations =
        faces_take_accelerations && !(forcing->parts().source && forcing->parts().damping);
  }

  void FrontPass::rebuild(const FrontMarks::Twins &roles_of_twins)
  {
    for (std::size_t n = mesh.n_fronts; n < mesh.cells.size(); ++n)
      for (int c = 0; c < unknown::count; ++c)
        state.from_fronts.set(c, mesh.nodes[n].i, mesh.nodes[n].j, 0);

    mesh.rebuild(roles_of_twins);
    for (const auto &[outer, twin] : mesh.twins)
      state.mask.part_from_twin(outer.side, mesh.nodes[outer.cell].i, mesh.nodes[outer.cell].j);

    columns.resize(mesh.nodes.size());
    fluxes.resize(mesh.faces.size());
    fluxes_of_openings.resize(mesh.openings.size());
    outflows.resize(mesh.n_fronts);
    gains.resize(mesh.cells.size());
    copy_constants();
  }

  void FrontPass::copy_constants()
  {
    if (mesh.n_fronts > capacity)
    {
      capacity = round_up(2 * mesh.n_fronts, widest_chunk);
      fronts = NodeArray<Real>(front::count, {{0, 0}, {capacity, 1}}, patch.precision());
    }
    const NodeView<const Real> &rates = terms.forcing.damping;
    for (int n = 0; n < mesh.n_fronts; ++n)
    {
      const int i = mesh.nodes[n].i, j = mesh.nodes[n].j;
      for (int c = 0; c < geometry::count; ++c)
        fronts.set(c, n, 0, patch.geometry(c, i, j));
      for (int c = 0; c < damping::count && rates; ++c)
        fronts.set(front::damping + c, n, 0, rates(c, i, j));
      fronts.set(front::area, n, 0, mesh.cells[n].area);
    }
    for (int n = mesh.n_fronts; n < round_up(mesh.n_fronts, widest_chunk); ++n)
      fronts.set(front::area, n, 0, 0);
  }

  double FrontPass::potential(const int node) const
  {
    return terms.forcing.potential ? terms.forcing.potential(0, mesh.nodes[node].i, mesh.nodes[node].j) : 0;
  }

  double FrontPass::bernoulli(const int node) const
  {
    return gravity * columns[node].elevation + 0.5 * dot(columns[node].u, columns[node].u);
  }

  state::Budget FrontPass::apply(const Stage &stage,
                                 const std::array<NodeView<const double>, mesh::n_sides> &withheld_by_twins)
  {
    energy_gain = stage.starts_step ? 0 : energy_gain;
    state::Budget rates;
    if (mesh.cells.empty())
      return rates;

    limit_inflow(withheld_by_twins);
    sum_faces();
    add_outer_sides(rates);
    if (!lifts.empty())
      rates.energy_forcing += work_of_lifts() + (terms.forcing.source ? force_margins() : 0);
    const double of_margins = finish_margins();
    advance_fronts(stage, rates);

    // What the cells gain beyond forcing and boundaries is the fronts' doing. The caller adds `energy_gain`.
    rates.energy_fronts += of_margins - rates.energy_forcing - rates.energy_boundary;
    return rates;
  }

  void FrontPass::sum_faces()
  {
    for (std::size_t n = 0; n < mesh.cells.size(); ++n)
    {
      double mass = 0;
      Vector momentum = {};
      for (int lower = 0; lower < mesh::n_sides; lower += 2)
      {
        const int behind = mesh.cells[n].faces[lower], ahead = mesh.cells[n].faces[lower + 1];
        const Flux &in = fluxes[behind], &out = fluxes[ahead];
        mass += in.mass - out.mass;
        momentum = momentum + ((in.push[1] * mesh.faces[behind].normal + in.carried) -
                               (out.push[0] * mesh.faces[ahead].normal + out.carried));
      }
      gains[n] = {mass, momentum - mass * columns[n].u};
    }
  }

  void FrontPass::add_outer_sides(state::Budget &rates)
  {
    for (const FrontMesh::OuterSide &wall : mesh.walls)
    {
      const equations::Column<double> &own = columns[wall.cell];
      gains[wall.cell].momentum =
        gains[wall.cell].momentum -
        wall.length * equations::push_of_wall(own.depth, dot(own.u, wall.normal), gravity) * wall.normal;
    }

    for (std::size_t n = 0; n < mesh.openings.size(); ++n)
    {
      const int cell = mesh.openings[n].cell;
      const Flux &flux = fluxes_of_openings[n];
      const Vector loss = flux.push[0] * mesh.openings[n].normal + flux.carried - flux.mass * columns[cell].u;
      gains[cell] = {gains[cell].mass - flux.mass, gains[cell].momentum - loss};
      rates.volume_inflow -= flux.mass;
      rates.energy_boundary -= flux.mass * bernoulli(cell) + dot(columns[cell].u, loss);
      rates.energy_forcing -= flux.mass * potential(cell);
    }

    // The sweep lets a smooth node's own flux out through the block's edge, and the face
    // takes the place of that.
    for (const auto &[outer, twin] : mesh.twins)
      if (outer.cell >= mesh.n_fronts)
      {
        const double own_flux =
          outer.length * columns[outer.cell].depth * dot(columns[outer.cell].u, outer.normal);
        gains[outer.cell].mass += own_flux;
        rates.energy_fronts -= own_flux * (bernoulli(outer.cell) + potential(outer.cell));
      }
  }

  /// A face between two cells gives each of them half of its work.
  double FrontPass::work_of_lifts() const
  {
    double work = 0;
    for (int n = 0; n < static_cast<int>(mesh.cells.size()); ++n)
    {
      work -= n < mesh.n_fronts ? potential(n) * gains[n].mass : 0;
      for (const int f : mesh.cells[n].faces)
        work -= 0.5 * gravity * fluxes[f].mass * rises_by_forces[f];
    }
    return work;
  }

  /**
   * A margin feels a slope partly through the sweep and partly through its faces, and a force must act in the
   * same shares if a slope is to balance it. So this takes from the sweep's force the share that its gradient
   * has lost, and gives the faces between smooth nodes theirs. It returns the work of that.
   */
  double FrontPass::force_margins()
  {
    double work = 0;
    std::size_t next_face = 0;
    for (int n = mesh.n_fronts; n < static_cast<int>(mesh.cells.size()); ++n)
    {
      const FrontMesh::Margin &margin = mesh.margins[n - mesh.n_fronts];
      const FrontMesh::Node &node = mesh.nodes[n];
      const double depth = columns[n].depth;
      Vector added = {};
      for (int d = 0; d < 2; ++d)
      {
        const auto given = [&](const int first) { return terms.forcing.source(first + d, node.i, node.j); };
        const double push =
          given(source::stress_q) + (faces_take_accelerations ? depth * given(source::acceleration_q) : 0);
        added = added - mesh.cells[n].area * margin.lost_shares[d] * push * node.duals[d];
      }
      for (; next_face < margin.end_of_faces; ++next_face)
      {
        const auto &[neighbor, side, half_area] = mesh.pair_faces[next_face];
        added = added - mesh::outward_sign(side) * gravity * depth *
                          rise_by_forces(n, neighbor, mesh::normal_direction(side)) * half_area;
      }
      gains[n].momentum = gains[n].momentum + added;
      work += dot(columns[n].u, added);
    }
    return work;
  }

  /**
   * Writes what the sweep must add at the margins, and returns the rate at which that changes the energy.
   * With half of its outward area vector B, and primes for the neighbour, a face between smooth nodes gives
   *
   *   V h_t -= B . (h u + h' u')          V u_t -= B (G' - G)          V zeta += B x (u' - u)
   */
  double FrontPass::finish_margins()
  {
    double power = 0;
    std::size_t next_face = 0, next_term = 0;
    for (int n = mesh.n_fronts; n < static_cast<int>(mesh.cells.size()); ++n)
    {
      const FrontMesh::Margin &margin = mesh.margins[n - mesh.n_fronts];
      const FrontMesh::Node &node = mesh.nodes[n];
      const auto &[e_q, e_r] = mesh.cells[n].tangents;
      const equations::Column<double> &own = columns[n];
      const double inverse_area = 1 / mesh.cells[n].area, head = bernoulli(n) + potential(n);

      double mass = gains[n].mass, circulation = 0;
      Vector force = 1 / std::max(own.depth, state.dry_depth) * gains[n].momentum;
      for (; next_face < margin.end_of_faces; ++next_face)
      {
        const auto &[neighbor, side, half_area] = mesh.pair_faces[next_face];
        const equations::Column<double> &other = columns[neighbor];
        mass -= dot(half_area, own.depth * own.u + other.depth * other.u);
        force = force - (bernoulli(neighbor) + potential(neighbor) - head) * half_area;
        circulation +=
          dot(half_area, e_q) * dot(other.u - own.u, e_r) - dot(half_area, e_r) * dot(other.u - own.u, e_q);
      }
      double z = inverse_area * circulation;
      for (; next_term < margin.end_of_terms; ++next_term)
        z += dot(mesh.curvature_terms[next_term].factors,
                 state.unknowns(mesh.curvature_terms[next_term].i, mesh.curvature_terms[next_term].j).u);

      state.from_fronts.set(unknown::eta, node.i, node.j, node.jacobian * inverse_area * mass);
      state.from_fronts.set(unknown::u_q, node.i, node.j,
                            inverse_area * dot(force, e_q) + z * dot(own.u, node.duals[1]));
      state.from_fronts.set(unknown::u_r, node.i, node.j,
                            inverse_area * dot(force, e_r) - z * dot(own.u, node.duals[0]));
      power += head * mass + own.depth * dot(own.u, force);
    }
    return power;
  }

  void FrontPass::advance_fronts(const Stage &stage, state::Budget &rates)
  {
    const NodeView<const Real> source = terms.forcing.source.view();
    for (int n = 0; n < mesh.n_fronts; ++n)
    {
      const FrontMesh::Node &node = mesh.nodes[n];
      for (int c = 0; c < unknown::count && stage.starts_step; ++c)
        for (const int first : {front::start, front::state})
          fronts.set(first + c, n, 0, state.array(state::Array::swept)(c, node.i, node.j));

      const double inverse_area = 1 / mesh.cells[n].area;
      fronts.set(front::rates + unknown::eta, n, 0, inverse_area * gains[n].mass);
      fronts.set(front::rates + unknown::u_q, n, 0,
                 inverse_area * dot(gains[n].momentum, mesh.cells[n].tangents[0]));
      fronts.set(front::rates + unknown::u_r, n, 0,
                 inverse_area * dot(gains[n].momentum, mesh.cells[n].tangents[1]));
      for (int c = 0; c < (faces_take_accelerations ? 1 : unknown::count) && source; ++c)
        fronts.set(front::sources + c, n, 0, source(source::mass + c, node.i, node.j));
    }

    const kernel::FrontTotals totals = functions.advance(
      {mesh.n_fronts, fronts.view(), stage.delta, stage.weight_of_start, gravity, state.dry_depth});
    rates.volume_forcing += totals.added_volume / stage.delta;
    rates.energy_forcing += totals.added_energy / stage.delta;
    energy_gain += totals.energy_gain;

    for (int n = 0; n < mesh.n_fronts; ++n)
      for (int c = 0; c < unknown::count; ++c)
        state.array(state::Array::swept)
          .set(c, mesh.nodes[n].i, mesh.nodes[n].j, fronts(front::state + c, n, 0));
  }
}
