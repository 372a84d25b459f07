#pragma once

#include "band_rows.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /**
   * Finds from the roles which faces of a band are open, and their areas.
   *
   * The sweep treats fronts as land, and so drops each pair of nodes whose span holds one. Such a pair is
   * *rerouted* through the faces inside its span. It brings the area vector Q_ij (S_i + S_j) times the weight
   * of its line, with S = J e^d.
   *
   * A face with a front on either side has all of its pairs rerouted. A face between two smooth nodes has
   * those that hold a front but no land, and acts as one more pair. For any set of fronts this keeps a
   * uniform flow on a curved mesh, and the pairs add no energy.
   */
  class BandOpener : BandRows
  {
  public:
    using BandRows::BandRows;

    void run() const
    {
      for (int n = 1; n + 1 < band.n_chunks; ++n)
      {
        const BandChunk &nodes = band.chunks[n];
        // The halo has the faces that lead into the patch from behind.
        const bool may_have_faces = nodes.first < patch.size[0] && -1 <= nodes.j && nodes.j < patch.size[1];
        for_each_pack_of(band, n,
                         [&](const BandPack &pack)
                         {
                           open_faces<0>(pack, may_have_faces && nodes.j >= 0);
                           open_faces<1>(pack, may_have_faces && nodes.first >= 0);
                           cells.set(band_cell::kind, pack, is_own(patch, nodes) ? kind_of(pack) : zero());
                           for (int c = 0; c < band_outer::count && nodes.has_outer_faces; ++c)
                             outer.set(c, pack, zero());
                         });
      }
    }

  private:
    static LaneMask is_smooth(const Integers &of_nodes)
    {
      return (of_nodes & (role::active | role::front)) == +role::active;
    }

    template <int d>
    void open_faces(const BandPack &pack, const bool has_faces) const
    {
      for (int c = 0; c < band_face::count; ++c)
        faces[d].set(c, pack, zero());
      if (!has_faces)
        return;

      constexpr int open_face = role::front | role::near_water;
      const Integers own = roles(pack), next = roles(pack, d, 1);
      const LaneMask is_open = (own != 0) & (next != 0) & (((own | next) & open_face) == open_face);
      const Vector area =
        weight(1 - d, pack) * rerouted_area<d>(pack, is_open, is_smooth(own) & is_smooth(next));
      const Pack length = where(is_open, square_root(dot(area, area)));
      faces[d].set(band_face::normal, pack, select(length > zero(), 1 / length, broadcast(0.5)) * area);
      faces[d].set(band_face::length, pack, length);
    }

    template <int d>
    Vector rerouted_area(const BandPack &pack, const LaneMask is_open, const LaneMask is_between_smooth) const
    {
      const int reach = sbp::closure_reach(patch.order);
      const auto flux_area = [&](const Spot at, const int j)
      { return GeometryRow(patch.geometry, j)(geometry::jacobian, at) * dual(d, at, j); };
      const VectorsAlong<d, decltype(flux_area)> areas(patch, pack, reach, flux_area);

      Vector sum = {};
      for (int first = 0; first > -reach; --first)
        for (int last = 1; last <= first + reach; ++last)
        {
          const Pack q = rule(d, face_rule::component_of_pair(first, last, reach), pack);
          if (!any_lane(q != zero()))
            continue;
          Integers of_any = {}, of_all = ~Integers();
          for (int k = first; k <= last; ++k)
          {
            of_any |= roles(pack, d, k);
            of_all &= roles(pack, d, k);
          }
          const LaneMask is_rerouted =
            is_open | (is_between_smooth & ((of_any & +role::front) != 0) & (of_all != 0));
          if (any_lane(is_rerouted))
            sum = sum + where(is_rerouted, q) * (areas(first) + areas(last));
        }
      return sum;
    }

    /// A smooth node is a margin if any of its faces has an area.
    Pack kind_of(const BandPack &pack) const
    {
      Pack areas = zero();
#pragma GCC unroll 4
      for (int side = 0; side < 4; ++side)
      {
        const Vector normal = faces[side / 2].vector(band_face::normal, pack, side / 2, side % 2 - 1);
        areas += dot(normal, normal);
      }
      constexpr int moving_front = role::front | role::within_reach;
      const Integers own = roles(pack);
      return where(weight(0, pack) > zero(),
                   select((own & moving_front) == moving_front, broadcast(band_cell::is_front),
                          where(is_smooth(own) & (areas > zero()), broadcast(band_cell::is_margin))));
    }
  };

  inline void open_band(const PatchView &patch, const BandView &band)
  {
    BandOpener(patch, band).run();
  }

  inline void close_band(const PatchView &patch, const BandView &band)
  {
    const auto clear = [&](const BandPack &pack)
    {
      Row<Real, 1>(band.withheld, pack.j).set(0, pack.at, zero());
      for (int c = 0; c < unknown::count; ++c)
        Row<Real, unknown::count>(band.from_fronts, pack.j).set(c, pack.at, zero());
    };
    for (int n = 1; n + 1 < band.n_chunks; ++n)
      if (is_own(patch, band.chunks[n]))
        for_each_pack_of(band, n, clear);
  }
}
