#include <rswe/stepping/tracers/front_transport.h>

namespace rswe::stepping
{
  FrontTransport::FrontTransport(const Tracer &tracer, state::PatchState &water, const FrontPass &pass,
                                 const bool is_forced)
    : tracer(tracer), water(water), pass(pass), band(pass.band()), is_forced(is_forced)
  {
  }

  void FrontTransport::list_cells()
  {
    const auto add = [&](const FrontBand::Node &node) {
      cells.push_back({node, water.patch.area(node.i, node.j)});
    };
    cells.clear();
    band.for_each_cell(kernel::band_cell::is_front, add);
    n_fronts = static_cast<std::ptrdiff_t>(cells.size());
    band.for_each_cell(kernel::band_cell::is_margin, add);
  }

  FrontTransport::Cell *FrontTransport::cell_at(const FrontBand::Node &node)
  {
    const int kind = node.place == 0 ? 0 : band.kind(node);
    if (kind == 0)
      return nullptr;
    const auto first_margin = cells.begin() + n_fronts;
    const auto is_before = [&](const Cell &cell) { return cell.node.place < node.place; };
    return kind == kernel::band_cell::is_front
             ? &*std::partition_point(cells.begin(), first_margin, is_before)
             : &*std::partition_point(first_margin, cells.end(), is_before);
  }

  void FrontTransport::apply(const FrontPass::Stage &stage, const Concentrations &c, const TracerData &data,
                             TracerLedger &ledger)
  {
    if (stage.starts_step)
      list_cells();
    sum_inner_faces(c);
    sum_outer_faces(c, data, ledger);
    data.for_each_pouring(
      [&](const int i, const int j, const double rise, const double value)
      {
        if (Cell *const cell = water.patch.inner.contains(i, j) ? cell_at(band.node(i, j)) : nullptr)
          cell->exchange.by_forcing.add(rise * cell->area, value - cell->value);
      });

    const NodeView<Real> stored = water.array(state::Array::carried);
    for (Cell &cell : cells)
    {
      const auto [i, j, place] = cell.node;
      if (stage.starts_step)
      {
        cell.first_depth = band.depth(cell.node);
        cell.first_value = cell.value;
      }
      if (is_front(cell))
        stored.set(c.tracer, i, j, advance_front(cell, stage, data, ledger));
      else
        ledger.additions.push_back({i, j, water.patch.jacobian(i, j) / cell.area * cell.gain});
    }
  }

  void FrontTransport::cross(Cell &cell, const double out, const double beyond) const
  {
    cell.exchange.outflow += std::max(out, 0.);
    cell.exchange.by_faces.add(std::max(-out, 0.), beyond - cell.value);
    cell.gain -= out * (out > 0 ? cell.value : beyond);
  }

  void FrontTransport::sum_inner_faces(const Concentrations &c)
  {
    for (Cell &cell : cells)
    {
      cell.value = c.at(cell.node.i, cell.node.j);
      cell.exchange = {};
      cell.gain = 0;
      for (int side = 0; side < mesh::n_sides; ++side)
      {
        const FrontBand::Node other = band.beyond(cell.node, side);
        if (const double out = band.outflow(cell.node, side); out != 0)
          cross(cell, out, c.at(other.i, other.j));
        else if (const double by_pairs = is_front(cell) ? 0 : band.outflow_by_pairs(cell.node, side);
                 by_pairs != 0)
          cell.gain -= by_pairs * 0.5 * (cell.value + c.at(other.i, other.j));
      }
    }
  }

  void FrontTransport::sum_outer_faces(const Concentrations &c, const TracerData &data, TracerLedger &ledger)
  {
    for (const OuterFaces::Face &face : pass.outer_faces())
    {
      if (face.beyond == OuterFaces::Beyond::wall)
        continue;
      Cell &cell = *cell_at(face.cell);
      const double out = face.flux.mass;
      if (face.beyond == OuterFaces::Beyond::twin)
      {
        cross(cell, out, c.beyond(face.side, face.along()));
        // At a margin the face takes the place of the flux that the sweep lets out.
        cell.gain += face.length * face.own.depth * dot(face.own.u, face.normal) * cell.value;
        continue;
      }
      const double given = data.at_boundary(face.side, face.along());
      const bool comes_in = out < 0 && !std::isnan(given);
      const double value = comes_in ? given : cell.value;
      cross(cell, out, value);
      ledger.inflow -= out * value;
      if (comes_in)
        ledger.incoming.add(value);
    }
  }

  double FrontTransport::advance_front(const Cell &front, const FrontPass::Stage &stage,
                                       const TracerData &data, TracerLedger &ledger) const
  {
    const FrontBand::Node &node = front.node;
    const auto &[by_faces, outflow, by_forcing] = front.exchange;
    const double to_depth = stage.delta / front.area, before = front.value;

    // Water that is added or taken without a concentration of its own does not change the mixture.
    const double after_faces =
      std::max(band.depth(node) - to_depth * outflow, 0.) + to_depth * by_faces.volume;
    const double of_start = stage.weight_of_start * front.first_depth;
    const double of_euler_step = is_forced ? std::max(water.flow_depth(node.i, node.j) - of_start, 0.)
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
    return of_start > 0 ? value + of_start * (front.first_value - value) / (of_start + of_euler_step) : value;
  }

  /**
   * A face of the length L between nodes that are a distance l apart passes diffusivity min(h) L [c] / l. The
   * two nodes on an interface have no distance, and there the mean spacing of the two blocks stands for l.
   */
  void FrontTransport::diffuse(const double dt, const Concentrations &c)
  {
    const grid::Patch &patch = water.patch;
    const auto pass_face = [&](Cell &cell, const int side, const double length, const double depth_beyond,
                               const double jacobian_beyond, const double value_beyond)
    {
      const auto [i, j, place] = cell.node;
      const int along = mesh::edge_direction(side);
      const double weight = patch.lines[along]->weights(weights::weight, along == 0 ? i : j, 0),
                   distance = 0.5 * (patch.jacobian(i, j) + jacobian_beyond) * weight / length,
                   depth = std::max(std::min(water.flow_depth(i, j), depth_beyond), 0.);
      cell.gain += depth * length / distance * (value_beyond - c.at(i, j));
    };
    for (Cell &cell : cells)
    {
      cell.gain = 0;
      for (int side = 0; side < mesh::n_sides; ++side)
        if (const double length = band.length(cell.node, side); length > 0)
        {
          const auto [i, j, place] = band.beyond(cell.node, side);
          pass_face(cell, side, length, water.flow_depth(i, j), patch.jacobian(i, j), c.at(i, j));
        }
    }
    for (const OuterFaces::Face &face : pass.outer_faces())
      if (face.beyond == OuterFaces::Beyond::twin)
        pass_face(*cell_at(face.cell), face.side, face.length, c.depth_beyond(face.side, face.along()),
                  c.twins.jacobians[face.side](0, face.along(), 0), c.beyond(face.side, face.along()));

    const NodeView<Real> stored = water.array(state::Array::carried);
    for (const Cell &cell : cells)
      if (const double depth = water.flow_depth(cell.node.i, cell.node.j); depth > 0)
        stored.add(c.tracer, cell.node.i, cell.node.j,
                   dt * tracer.diffusivity * cell.gain / (cell.area * depth));
  }
}
