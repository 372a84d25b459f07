#pragma once

#include "band_rows.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /// The first half of a stage of the fronts: the fluxes through the open faces of a band.
  class FluxFinder : BandRows
  {
  public:
    FluxFinder(const PatchView &patch, const BandView &band, const FrontStage &stage)
      : BandRows(patch, band), delta(broadcast(stage.delta))
    {
    }

    void run()
    {
      const int end = band.n_chunks - 1;
      if (band.forcing)
        read_before(end);
      for (int n = 1; n < end && band.forcing; ++n)
        for_each_pack_of(band, n, [&](const BandPack &pack) { find_lifts(pack); });

      for (int n = 1; n < end; ++n)
      {
        // Reading only as far ahead as the faces reach keeps the columns in the cache.
        const int above = band.chunks[n].above / chunk,
                  farthest = maximum(above, band.chunks[above].above / chunk);
        read_before(minimum(maximum(n + 1, farthest) + 1, end));
        faces[0].prefetch(n);
        faces[1].prefetch(n);
        for_each_pack_of(band, n,
                         [&](const BandPack &pack)
                         {
                           find_flux<0>(pack);
                           find_flux<1>(pack);
                           limit_outflow(pack);
                         });
      }
    }

  private:
    using StateReader = Row<Real, unknown::count>;

    void read_before(const int end)
    {
      for (; next_to_read < end; ++next_to_read)
      {
        const BandChunk &coming = band.chunks[minimum(next_to_read + 3, band.n_chunks - 1)];
        StateReader(band.state, coming.j).prefetch(coming.first, 0);
        GeometryRow(patch.geometry, coming.j).prefetch(coming.first, 0);
        Row<const Real, dual_basis::count>(band.duals, coming.j).prefetch(coming.first, 0);
        for_each_pack_of(band, next_to_read, [&](const BandPack &pack) { read(pack); });
      }
    }

    void read(const BandPack &pack) const
    {
      const auto [elevation, u] = unknowns_at(StateReader(band.state, pack.j), pack.at);
      columns.set(band_column::elevation, pack, elevation);
      // A smooth node may be drained below its bed in a step, which is then taken again.
      columns.set(
        band_column::depth, pack,
        maximum<Pack>(GeometryRow(patch.geometry, pack.j)(geometry::depth, pack.at) + elevation, zero()));
      columns.set(band_column::u, pack, u.q * dual(0, pack.at, pack.j) + u.r * dual(1, pack.at, pack.j));

      if (patch.potential)
        forcing.set(band_forcing::potential, pack, Row<const Real, 1>(patch.potential, pack.j)(0, pack.at));
      const Row<const Real, source::count> sources(patch.source, pack.j);
      for (int d = 0; d < 2 && patch.source; ++d)
      {
        forcing.set(band_forcing::stress + d, pack, sources(source::stress_q + d, pack.at));
        if (band.faces_take_accelerations)
          forcing.set(band_forcing::acceleration + d, pack, sources(source::acceleration_q + d, pack.at));
      }
    }

    /// Faces feel a potential, a stress and an acceleration as a change of the bed, so that a sloping surface
    /// can balance them and drive no current along the shore.
    void find_lifts(const BandPack &pack) const
    {
#pragma GCC unroll 2
      for (int d = 0; d < 2; ++d)
      {
        const auto mean = [&](const int c)
        { return Pack(0.5 * (forcing(c, pack) + forcing(c, pack, d, 1))); };
        const Pack by_forces = equations::apparent_rise<Pack>(
          mean(band_forcing::acceleration + d), mean(band_forcing::stress + d),
          columns(band_column::depth, pack) + columns(band_column::depth, pack, d, 1),
          patch.constants.gravity, band.wind_fade_depth);
        const Pack by_potential =
          (forcing(band_forcing::potential, pack, d, 1) - forcing(band_forcing::potential, pack)) /
          broadcast(patch.constants.gravity);
        // Weather is not evaluated away from the water.
        const LaneMask is_near_water = (roles(pack) & roles(pack, d, 1) & +role::near_water) != 0;
        forcing.set(band_forcing::rise_by_forces + d, pack, where(is_near_water, by_forces));
        forcing.set(band_forcing::lift + d, pack, where(is_near_water, Pack(by_forces + by_potential)));
      }
    }

    /// Where a node of the line is land or beyond the block, its @p neighbor stands for it.
    Column column_or(const Column &neighbor, const BandPack &pack, const int d, const int k) const
    {
      const LaneMask is_there = roles(pack, d, k) != 0;
      const Column found = column(pack, d, k);
      return {select(is_there, found.elevation, neighbor.elevation),
              select(is_there, found.depth, neighbor.depth),
              {select(is_there, found.u.x, neighbor.u.x), select(is_there, found.u.y, neighbor.u.y),
               select(is_there, found.u.z, neighbor.u.z)}};
    }

    template <int d>
    void find_flux(const BandPack &pack) const
    {
      const Pack length = faces[d](band_face::length, pack);
      const LaneMask is_open = length > zero();
      if (!any_lane(is_open))
        return;

      const Column a = column(pack), b = column(pack, d, 1);
      Column line[4] = {column_or(a, pack, d, -1), a, b, column_or(b, pack, d, 2)};
      if (band.forcing)
      {
        Pack lift = zero();
#pragma GCC unroll 3
        for (int k = 1; k < 4; ++k)
        {
          lift += where(roles(pack, d, k - 2) != 0, forcing(band_forcing::lift + d, pack, d, k - 2));
          line[k].elevation += lift;
        }
      }
      const equations::FacePlace<Pack> place = {
        rule(d, face_rule::position, pack),
        {rule(d, face_rule::borrows_slope, pack), rule(d, face_rule::borrows_slope + 1, pack)}};
      const equations::FaceFlux<Pack> flux = equations::face_flux(
        line, place, faces[d].vector(band_face::normal, pack), patch.constants.gravity, band.dry_depth);

      faces[d].set(band_face::mass, pack, where(is_open, Pack(length * flux.mass)));
      faces[d].set(band_face::carried, pack, vector_where(is_open, length * flux.carried));
      faces[d].set(band_face::push, pack, where(is_open, Pack(length * flux.push[0])));
      faces[d].set(band_face::push + 1, pack, where(is_open, Pack(length * flux.push[1])));
    }

    /// If the faces would take more from a front than V h in an Euler step, it withholds so much of F and C
    /// that it just empties.
    void limit_outflow(const BandPack &pack) const
    {
      const LaneMask is_front = cells(band_cell::kind, pack) == broadcast(band_cell::is_front);
      if (!any_lane(is_front))
        return;
      Pack outflow = pack.own->has_outer_faces ? outer(band_outer::outflow, pack) : zero();
#pragma GCC unroll 2
      for (int d = 0; d < 2; ++d)
        outflow += maximum(faces[d](band_face::mass, pack), zero()) -
                   minimum(faces[d](band_face::mass, pack, d, -1), zero());

      const Pack area =
        GeometryRow(patch.geometry, pack.j)(geometry::jacobian, pack.at) * weight(0, pack) * weight(1, pack);
      const Pack wanted = delta * outflow, available = area * columns(band_column::depth, pack);
      Row<Real, 1>(band.withheld, pack.j)
        .set(0, pack.at, where(is_front & (wanted > available), Pack(1 - available / wanted)));
    }

    Pack delta;
    int next_to_read = 1;
  };

  inline void find_fluxes(const PatchView &patch, const BandView &band, const FrontStage &stage)
  {
    FluxFinder(patch, band, stage).run();
  }
}
