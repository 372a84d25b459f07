#include <rswe/kernel/tracers.h>
#include <rswe/stepping/tracers/edge_transport.h>

namespace rswe::stepping
{
  EdgeTransport::EdgeTransport(const grid::Patch &patch, const std::vector<grid::Link> &interfaces)
    : patch(patch)
  {
    for (const grid::Link &link : interfaces)
    {
      std::vector<int> &sides = sides_beyond[link.ours.side];
      sides.resize(patch.inner.size[mesh::edge_direction(link.ours.side)]);
      std::fill_n(sides.begin() + link.ours.first, link.n_nodes, link.theirs.side);
    }
  }

  template <typename Visit>
  void EdgeTransport::for_each_node(const state::Mask &mask, const Visit &visit) const
  {
    for (int side = 0; side < mesh::n_sides; ++side)
      if (!patch.has_halo(side))
        grid::nodes_on_side(patch.inner, side)
          .for_each(
            [&](const int i, const int j)
            {
              if (mask.is_smooth(i, j))
                visit(side, mesh::edge_direction(side) == 0 ? i : j, i, j);
            });
  }

  double EdgeTransport::weight(const int d, const int i, const int j) const
  {
    return patch.lines[d]->weights(weights::weight, d == 0 ? i : j, 0);
  }

  void EdgeTransport::add_jumps(const Concentrations &c, const NodeView<Real> &diffusion) const
  {
    const auto add = [&](const int side, const int along, const int i, const int j)
    {
      if (!patch.interfaces[side] || !c.is_joined(side, along))
        return;
      const int d = mesh::normal_direction(side);
      const double slope =
        mesh::outward_sign(side) * (c.beyond(side, along) - c.at(i, j)) / (2 * weight(d, i, j));
      const equations::Pair<double> up = patch.node(i, j).contravariant({(1 - d) * slope, d * slope});
      diffusion.add(kernel::diffusion::psi_q, i, j, diffusion(kernel::diffusion::conductance, i, j) * up.q);
      diffusion.add(kernel::diffusion::psi_r, i, j, diffusion(kernel::diffusion::conductance, i, j) * up.r);
    };
    for_each_node(c.water.mask, add);
  }

  void EdgeTransport::read(const Concentrations &c, const TracerData &data,
                           const NodeView<const Real> &diffusion, TracerLedger &ledger)
  {
    crossings.clear();
    const auto read_node = [&](const int side, const int along, const int i, const int j)
    {
      const int d = mesh::normal_direction(side), sign = mesh::outward_sign(side);
      const bool is_joined = patch.interfaces[side] && c.is_joined(side, along);
      const equations::Pair<double> up = patch.node(i, j).contravariant(c.water.unknowns(i, j).u);
      const double own = c.at(i, j);
      const double beyond = is_joined                ? c.beyond(side, along)
                            : patch.interfaces[side] ? own
                                                     : data.at_boundary(side, along);
      crossings.push_back({i, j, side,
                           sign * patch.jacobian(i, j) * c.water.flow_depth(i, j) * (d == 0 ? up.q : up.r),
                           own, std::isnan(beyond) ? own : beyond});
      if (!diffusion)
        return;

      const double own_gain = sign * diffusion(d, i, j);
      double gain = 0;
      if (is_joined)
      {
        const int other = sides_beyond[side][along];
        gain = 0.5 * (own_gain - mesh::outward_sign(other) *
                                   c.twins.diffusion[side](mesh::normal_direction(other), along, 0));
      }
      ledger.additions.push_back({i, j, (gain - own_gain) / weight(d, i, j)});
    };
    for_each_node(c.water.mask, read_node);
  }

  void EdgeTransport::finish(const NodeView<Real> *penalties, TracerLedger &ledger) const
  {
    const double round_off = patch.precision() == Precision::floats ? 1e-5 : 1e-12;
    for (const auto &[i, j, side, own_flux, own_value, value_beyond] : crossings)
    {
      const int d = mesh::normal_direction(side);
      const double across = weight(d, i, j), penalty = penalties[side](unknown::eta, d == 0 ? j : i, 0);
      const double outflow = own_flux - across * penalty;

      // At a wall the two terms cancel but for round-off, which must not count as water from outside.
      const bool is_on_boundary = !patch.interfaces[side],
                 comes_in = outflow < (is_on_boundary ? -round_off * std::abs(own_flux) : 0);
      const double value = comes_in ? value_beyond : own_value;
      ledger.additions.push_back({i, j, penalty * own_value - outflow * (value - own_value) / across});
      if (is_on_boundary)
        ledger.inflow -= weight(1 - d, i, j) * outflow * value;
      if (is_on_boundary && comes_in && value != own_value)
        ledger.incoming.add(value);
    }
  }
}
