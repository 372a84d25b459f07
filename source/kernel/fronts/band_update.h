#pragma once

#include <rswe/equations/front_step.h>

#include "margins.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /// The second half of a stage of the fronts: what the fluxes do to the fronts and the margins of a band.
  class BandUpdate : BandRows
  {
  public:
    BandUpdate(const PatchView &patch, const BandView &band, const FrontStage &stage)
      : BandRows(patch, band), stage(stage), g(patch.constants.gravity)
    {
    }

    FrontTotals run()
    {
      for (int n = 1; n + 1 < band.n_chunks; ++n)
      {
        prefetch(n);
        for_each_pack_of(band, n, [&](const BandPack &pack) { update(pack); });
      }
      return {added_volume.total() / stage.delta, added_energy.total() / stage.delta + work.total(),
              power_of_margins.total(), energy_gain.total()};
    }

  private:
    using StateRow = Row<Real, unknown::count>;

    /// What the faces of a cell add: V h_t, and V h u_t.
    struct Gain
    {
      Pack mass;
      Vector momentum;
    };

    /// The geometry of a pack.
    struct Cell
    {
      equations::Geometry<Pack> node;
      /// e^q and e^r, and e_q and e_r.
      Vector duals[2], tangents[2];
      /// V.
      Pack area, inverse_area;
    };

    void prefetch(const int n) const
    {
      const BandChunk &coming = band.chunks[minimum(n + 2, band.n_chunks - 1)];
      StateRow(band.state, coming.j).prefetch(coming.first, 0);
      GeometryRow(patch.geometry, coming.j).prefetch(coming.first, 0);
      Row<const Real, dual_basis::count>(band.duals, coming.j).prefetch(coming.first, 0);
      faces[0].prefetch(n);
      faces[1].prefetch(n);
      columns.prefetch(n);
      cells.prefetch(n);
    }

    void update(const BandPack &pack)
    {
      const Pack kind = cells(band_cell::kind, pack);
      if (!any_lane(kind != zero()))
        return;
      const Cell cell = cell_at(pack);
      const Gain gain = sum_faces(pack, kind != zero());
      if (const LaneMask is_margin = kind == broadcast(band_cell::is_margin); any_lane(is_margin))
        finish_margins(pack, is_margin, cell, gain);
      if (const LaneMask is_front = kind == broadcast(band_cell::is_front); any_lane(is_front))
        advance_fronts(pack, is_front, cell, gain);
    }

    /// The tangents are e_a = g_ab e^b, and the metric is J^2 times the adjugate of its inverse.
    Cell cell_at(const BandPack &pack) const
    {
      const equations::Geometry<Pack> node = NodeRow<equations::Nonlinear>(patch, pack.j)(pack.at);
      const Vector up_q = dual(0, pack.at, pack.j), up_r = dual(1, pack.at, pack.j);
      const Pack scale = node.jacobian * node.jacobian,
                 area = node.jacobian * weight(0, pack) * weight(1, pack);
      const Pack of_qq = scale * node.g_qq, of_qr = scale * node.g_qr, of_rr = scale * node.g_rr;
      return {node, {up_q, up_r}, {of_rr * up_q - of_qr * up_r, of_qq * up_r - of_qr * up_q}, area, 1 / area};
    }

    /// Of the nodes @p k ahead along direction @p d.
    Pack withheld(const BandPack &pack, const int d, const int k) const
    {
      return load(typed(band.withheld).origin + (pack.j + d * k) * band.withheld.row_stride + pack.at.i +
                  (1 - d) * k);
    }

    Pack potential(const BandPack &pack, const int d = 0, const int k = 0) const
    {
      return band.forcing ? forcing(band_forcing::potential, pack, d, k) : zero();
    }

    Gain sum_faces(const BandPack &pack, const LaneMask is_cell)
    {
      Gain gain = {};
      Pack mass_times_rise = zero();
#pragma GCC unroll 2
      for (int d = 0; d < 2; ++d)
      {
        // These are of the face behind, and of the one ahead.
        Gain through[2];
#pragma GCC unroll 2
        for (int k = -1; k <= 0; ++k)
        {
          const Pack mass = faces[d](band_face::mass, pack, d, k),
                     share = 1 - select(mass > zero(), withheld(pack, d, k), withheld(pack, d, k + 1));
          through[k + 1] = {share * mass, faces[d](band_face::push - k, pack, d, k) *
                                              faces[d].vector(band_face::normal, pack, d, k) +
                                            share * faces[d].vector(band_face::carried, pack, d, k)};
          if (band.forcing)
            mass_times_rise += share * mass * forcing(band_forcing::rise_by_forces + d, pack, d, k);
        }
        gain = {gain.mass + (through[0].mass - through[1].mass),
                gain.momentum + (through[0].momentum - through[1].momentum)};
      }
      // A face between two cells gives each of them half of its work.
      if (band.forcing)
        work += where(is_cell, Pack(g * mass_times_rise * -0.5));

      gain.momentum = gain.momentum - gain.mass * columns.vector(band_column::u, pack);
      if (pack.own->has_outer_faces)
        gain = {gain.mass + outer(band_outer::mass, pack),
                gain.momentum + outer.vector(band_outer::momentum, pack)};
      return gain;
    }

    /// Half of the outward area vector of the pairs through a @p side, if that lies between smooth nodes.
    Vector half_area(const BandPack &pack, const int side) const
    {
      const int d = side / 2, k = side % 2 - 1;
      return where(faces[d](band_face::length, pack, d, k) == zero(), broadcast(2 * k + 1)) *
             faces[d].vector(band_face::normal, pack, d, k);
    }

    /**
     * A margin feels a slope partly through the sweep and partly through its faces, and a force must act in
     * the same shares if a slope is to balance it. So this takes from the sweep's force the share that its
     * gradient has lost, and gives the faces between smooth nodes theirs. It returns what that adds to V h
     * u_t.
     */
    Vector force_margins(const BandPack &pack, const Cell &cell) const
    {
      const Pack depth = columns(band_column::depth, pack),
                 lost_shares[2] = {lost_share<0>(patch, pack), lost_share<1>(patch, pack)};
      Vector added = {};
#pragma GCC unroll 2
      for (int d = 0; d < 2; ++d)
      {
        const Pack push =
          forcing(band_forcing::stress + d, pack) + depth * forcing(band_forcing::acceleration + d, pack);
        const auto rise = [&](const int k)
        { return Pack(g * depth * forcing(band_forcing::rise_by_forces + d, pack, d, k)); };
        added = added - Pack(cell.area * lost_shares[d] * push) * cell.duals[d] +
                (rise(-1) * half_area(pack, 2 * d) - rise(0) * half_area(pack, 2 * d + 1));
      }
      return added;
    }

    /**
     * Writes what the sweep must add at the margins. With half of its outward area vector B, and primes for
     * the neighbour, a face between smooth nodes gives
     *
     *   V h_t -= B . (h u + h' u')          V u_t -= B (G' - G)          V zeta += B x (u' - u)
     */
    void finish_margins(const BandPack &pack, const LaneMask is_margin, const Cell &cell, Gain gain)
    {
      const Column own = column(pack);
      if (patch.source)
      {
        const Vector added = force_margins(pack, cell);
        gain.momentum = gain.momentum + added;
        work += where(is_margin, dot(own.u, added));
      }

      const auto bernoulli = [&](const Column &water)
      { return Pack(g * water.elevation + 0.5 * dot(water.u, water.u)); };
      const auto &[e_q, e_r] = cell.tangents;
      const Pack head = bernoulli(own) + potential(pack);
      Pack mass = gain.mass, circulation = zero();
      Vector force = Pack(1 / maximum(own.depth, broadcast(band.dry_depth))) * gain.momentum;
#pragma GCC unroll 4
      for (int side = 0; side < 4; ++side)
      {
        const Vector half = half_area(pack, side);
        const LaneMask has_pairs = dot(half, half) > zero();
        const int d = side / 2, k = 2 * (side % 2) - 1;
        const Column other = column(pack, d, k);
        const Vector jump = other.u - own.u;
        mass -= where(has_pairs, dot(half, own.depth * own.u + other.depth * other.u));
        force = force - where(has_pairs, Pack(bernoulli(other) + potential(pack, d, k) - head)) * half;
        circulation +=
          where(has_pairs, Pack(dot(half, e_q) * dot(jump, e_r) - dot(half, e_r) * dot(jump, e_q)));
      }
      Pack z = cell.inverse_area * circulation;
      if (band.is_curved)
        z += curvature_term<0>(*this, pack, e_r) - curvature_term<1>(*this, pack, e_q);

      const StateRow terms(band.from_fronts, pack.j);
      terms.set(unknown::eta, pack.at, where(is_margin, Pack(cell.node.jacobian * cell.inverse_area * mass)));
      terms.set(unknown::u_q, pack.at,
                where(is_margin, Pack(cell.inverse_area * dot(force, e_q) + z * dot(own.u, cell.duals[1]))));
      terms.set(unknown::u_r, pack.at,
                where(is_margin, Pack(cell.inverse_area * dot(force, e_r) - z * dot(own.u, cell.duals[0]))));
      power_of_margins += where(is_margin, Pack(head * mass + own.depth * dot(own.u, force)));
    }

    equations::FrontForces<Pack> forces_on_fronts(const BandPack &pack, const Cell &cell,
                                                  const Gain &gain) const
    {
      const auto rate = [&](const int c)
      { return patch.damping ? Row<const Real, damping::count>(patch.damping, pack.j)(c, pack.at) : zero(); };
      const Row<const Real, source::count> sources(patch.source, pack.j);
      return {cell.inverse_area * gain.mass,
              {cell.inverse_area * dot(gain.momentum, cell.tangents[0]),
               cell.inverse_area * dot(gain.momentum, cell.tangents[1])},
              GeometryRow(patch.geometry, pack.j)(geometry::rotation, pack.at),
              patch.source ? sources(source::mass, pack.at) : zero(),
              patch.source && !band.faces_take_accelerations ? sources.pair(source::acceleration_q, pack.at)
                                                             : Pair(),
              rate(damping::linear),
              rate(damping::quadratic),
              rate(damping::manning),
              rate(damping::relaxation)};
    }

    void advance_fronts(const BandPack &pack, const LaneMask is_front, const Cell &cell, const Gain &gain)
    {
      const StateRow state(band.state, pack.j);
      for (int c = 0; c < unknown::count && stage.starts_step; ++c)
        cells.set(band_cell::start + c, pack, state(c, pack.at));
      const auto at_start = [&](const int c) { return cells(band_cell::start + c, pack); };

      const equations::Unknowns<Pack> before = unknowns_at(state, pack.at);
      const equations::FrontStep<Pack> step = equations::euler_step(
        before, forces_on_fronts(pack, cell, gain), cell.node, stage.delta, g, band.dry_depth);
      const equations::Unknowns<Pack> after =
        stage.weight_of_start > 0
          ? equations::mean_of_states<Pack>(
              {at_start(unknown::eta), {at_start(unknown::u_q), at_start(unknown::u_r)}}, step.state,
              stage.weight_of_start, cell.node.rest_depth, band.dry_depth)
          : step.state;

      // Adding zero turns -0 into +0, so that the sign of a zero cannot depend on the cut.
      state.set(unknown::eta, pack.at, select(is_front, after.elevation + 0, before.elevation));
      state.set(unknown::u_q, pack.at, select(is_front, after.u.q + 0, before.u.q));
      state.set(unknown::u_r, pack.at, select(is_front, after.u.r + 0, before.u.r));

      added_volume += where(is_front, Pack(cell.area * step.added_volume));
      added_energy += where(is_front, Pack(cell.area * step.added_energy));
      energy_gain += where(is_front, Pack(cell.area * equations::energy_gain(before, after, cell.node, g)));
      if (patch.potential)
        work += where(is_front, Pack(-potential(pack) * gain.mass));
    }

    const FrontStage stage;
    const Scalar g;
    /// The forcing adds the first two in the Euler step, and the third in a second.
    Sum added_volume, added_energy, work;
    Sum power_of_margins, energy_gain;
  };

  inline FrontTotals advance_band(const PatchView &patch, const BandView &band, const FrontStage &stage)
  {
    return BandUpdate(patch, band, stage).run();
  }
}
