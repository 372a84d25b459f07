#include <rswe/stepping/tracers/front_transport.h>

namespace rswe::stepping
{
  namespace
  {
    int place_along(const FrontMesh &mesh, const FrontMesh::OuterSide &outer)
    {
      const FrontMesh::Node &node = mesh.nodes[outer.cell];
      return mesh::edge_direction(outer.side) == 0 ? node.i : node.j;
    }
  }

  FrontTransport::FrontTransport(const Tracer &tracer, state::PatchState &water, const FrontPass &pass,
                                 const bool is_forced)
    : tracer(tracer), water(water), pass(pass), mesh(pass.lists()), is_forced(is_forced)
  {
  }

  void FrontTransport::read_values(const Concentrations &c)
  {
    values.resize(mesh.nodes.size());
    for (std::size_t n = 0; n < values.size(); ++n)
      values[n] = c.at(mesh.nodes[n].i, mesh.nodes[n].j);
    for (const auto &[outer, twin] : mesh.twins)
      values[twin] = c.beyond(outer.side, place_along(mesh, outer));
  }

  int FrontTransport::neighbor(const int cell, const int side) const
  {
    return mesh.faces[mesh.cells[cell].faces[side]].line[mesh::is_upper(side) ? 2 : 1];
  }

  double FrontTransport::outflow(const int cell, const int side) const
  {
    return mesh::outward_sign(side) * pass.flux_through_face(mesh.cells[cell].faces[side]);
  }

  void FrontTransport::apply(const FrontPass::Stage &stage, const Concentrations &c, const TracerData &data,
                             TracerLedger &ledger)
  {
    read_values(c);
    starts.resize(mesh.n_fronts);
    for (int n = 0; n < mesh.n_fronts && stage.starts_step; ++n)
      starts[n] = {pass.column(n).depth, values[n]};

    sum_faces(data, ledger);
    add_margins(ledger);
    const NodeView<Real> stored = water.array(state::Array::carried);
    for (int n = 0; n < mesh.n_fronts; ++n)
      stored.set(c.tracer, mesh.nodes[n].i, mesh.nodes[n].j, advance_front(n, stage, data, ledger));
  }

  void FrontTransport::sum_faces(const TracerData &data, TracerLedger &ledger)
  {
    exchanges.assign(mesh.n_fronts, {});
    const auto cross = [&](const int n, const double out, const double beyond)
    {
      exchanges[n].outflow += std::max(out, 0.);
      exchanges[n].by_faces.add(std::max(-out, 0.), beyond - values[n]);
    };
    for (int n = 0; n < mesh.n_fronts; ++n)
      for (int side = 0; side < mesh::n_sides; ++side)
        cross(n, outflow(n, side), values[neighbor(n, side)]);

    for (std::size_t o = 0; o < mesh.openings.size(); ++o)
    {
      const FrontMesh::OuterSide &outer = mesh.openings[o];
      const double out = pass.flux_through_opening(o),
                   given = data.at_boundary(outer.side, place_along(mesh, outer));
      const bool comes_in = out < 0 && !std::isnan(given);
      const double value = comes_in ? given : values[outer.cell];
      cross(outer.cell, out, value);
      ledger.inflow -= out * value;
      if (comes_in)
        ledger.incoming.add(value);
    }

    data.for_each_pouring(
      [&](const int i, const int j, const double rise, const double value)
      {
        if (const std::optional<int> n = mesh.cell_at(i, j); n && *n < mesh.n_fronts)
          exchanges[*n].by_forcing.add(rise * mesh.cells[*n].area, value - values[*n]);
      });
  }

  /// These are the terms of FrontPass::finish_margins() for the mass, each with its concentration.
  void FrontTransport::add_margins(TracerLedger &ledger) const
  {
    const auto discharge = [&](const int n) { return pass.column(n).depth * pass.column(n).u; };
    const auto add = [&](const int n, const double gain)
    {
      const FrontMesh::Node &node = mesh.nodes[n];
      ledger.additions.push_back({node.i, node.j, node.jacobian / mesh.cells[n].area * gain});
    };

    std::size_t next_face = 0;
    for (int n = mesh.n_fronts; n < static_cast<int>(mesh.cells.size()); ++n)
    {
      double gain = 0;
      for (int side = 0; side < mesh::n_sides; ++side)
        gain -= outflow(n, side) * values[outflow(n, side) > 0 ? n : neighbor(n, side)];
      for (; next_face < mesh.margins[n - mesh.n_fronts].end_of_faces; ++next_face)
      {
        const FrontMesh::PairFace &face = mesh.pair_faces[next_face];
        gain -= dot(face.half_area, discharge(n) + discharge(face.neighbor)) * 0.5 *
                (values[n] + values[face.neighbor]);
      }
      add(n, gain);
    }
    for (const auto &[outer, twin] : mesh.twins)
      if (outer.cell >= mesh.n_fronts)
        add(outer.cell, outer.length * dot(discharge(outer.cell), outer.normal) * values[outer.cell]);
  }

  double FrontTransport::advance_front(const int n, const FrontPass::Stage &stage, const TracerData &data,
                                       TracerLedger &ledger) const
  {
    const FrontMesh::Node &node = mesh.nodes[n];
    const auto &[by_faces, outflow, by_forcing] = exchanges[n];
    const double to_depth = stage.delta / mesh.cells[n].area, before = values[n];

    // Water that is added or taken without a concentration of its own does not change the mixture.
    const double after_faces =
      std::max(pass.column(n).depth - to_depth * outflow, 0.) + to_depth * by_faces.volume;
    const double of_start = stage.weight_of_start * starts[n].depth;
    const double of_euler_step =
      is_forced ? std::max(node.rest_depth + water.elevation(node.i, node.j) - of_start, 0.)
                : (1 - stage.weight_of_start) * after_faces;
    const double mixed = after_faces + to_depth * by_forcing.volume;
    double value = mixed > 0 ? before + to_depth * (by_faces.excess + by_forcing.excess) / mixed : before;

    if (is_forced)
    {
      if (of_euler_step > 0)
        value += stage.delta * ((data.source ? data.source(0, node.i, node.j) : 0) - tracer.decay * value);
      const double content = of_euler_step / (1 - stage.weight_of_start) * value;
      ledger.forcing += (content - after_faces * before) / to_depth - by_faces.excess;
    }
    return of_start > 0 ? value + of_start * (starts[n].value - value) / (of_start + of_euler_step) : value;
  }

  /**
   * A face of the length L between nodes that are a distance l apart passes diffusivity min(h) L [c] / l. The
   * two nodes on an interface have no distance, and there the mean spacing of the two blocks stands for l.
   */
  void FrontTransport::diffuse(const double dt, const Concentrations &c)
  {
    read_values(c);
    std::vector<double> depths, jacobians;
    for (const FrontMesh::Node &node : mesh.nodes)
    {
      depths.push_back(std::max(node.rest_depth + water.elevation(node.i, node.j), 0.));
      jacobians.push_back(node.jacobian);
    }
    for (const auto &[outer, twin] : mesh.twins)
    {
      depths[twin] = std::max(c.depth_beyond(outer.side, place_along(mesh, outer)), 0.);
      jacobians[twin] = c.twins.jacobians[outer.side](0, place_along(mesh, outer), 0);
    }

    const NodeView<Real> stored = water.array(state::Array::carried);
    for (int n = 0; n < static_cast<int>(mesh.cells.size()); ++n)
    {
      const FrontMesh::Node &node = mesh.nodes[n];
      double gain = 0;
      for (int side = 0; side < mesh::n_sides; ++side)
        if (const int f = mesh.cells[n].faces[side]; f != 0)
        {
          const int other = neighbor(n, side), along = mesh::edge_direction(side);
          const double length = mesh.faces[f].length,
                       weight =
                         water.patch.lines[along]->weights(weights::weight, along == 0 ? node.i : node.j, 0);
          const double distance = 0.5 * (jacobians[n] + jacobians[other]) * weight / length;
          gain += std::min(depths[n], depths[other]) * length / distance * (values[other] - values[n]);
        }
      if (depths[n] > 0)
        stored.add(c.tracer, node.i, node.j,
                   dt * tracer.diffusivity * gain / (mesh.cells[n].area * depths[n]));
    }
  }
}
