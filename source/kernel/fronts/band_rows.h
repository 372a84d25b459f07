#pragma once

#include <rswe/equations/front_flux.h>

#include "../stencils.h"
#include "bytes.h"

/// How the passes over a band reach a pack, its neighbours, and the same nodes in the patch.
namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  using Vector = equations::Vector<Pack>;
  using Column = equations::Column<Pack>;

  inline Vector vector_where(const LaneMask holds, const Vector &vector)
  {
    return {where(holds, vector.x), where(holds, vector.y), where(holds, vector.z)};
  }

  /// The vector whose components `value(c)` gives from @p first on.
  template <typename ValueOf>
  Vector vector_of(const int first, const ValueOf &value)
  {
    return {value(first), value(first + 1), value(first + 2)};
  }

  /// A pack of the band.
  struct BandPack
  {
    /// The place of the pack that lies @p k rows further on. It is in the first chunk if the band lacks that.
    std::ptrdiff_t place_in_row(const int k) const
    {
      const BandChunk *from = own;
      std::ptrdiff_t start = place.chunk_start;
#pragma GCC unroll 2
      for (int n = 0; n < (k < 0 ? -k : k); ++n, from = all + std::size_t(start) / chunk)
        start = k < 0 ? from->below : from->above;
      return start + (place.i - place.chunk_start);
    }

    const BandChunk *all;
    const BandChunk *own;
    Spot place;
    /// Where it lies in the row @p j of the patch.
    Spot at;
    int j;
  };

  /// Calls `visit(pack)` for the packs of chunk @p n of the band.
  template <typename Visit>
  void for_each_pack_of(const BandView &band, const std::ptrdiff_t n, const Visit &visit)
  {
    const BandChunk &own = band.chunks[n];
    std::ptrdiff_t l = 0;
    do
      visit(BandPack{band.chunks, &own, {n * chunk, n * chunk + l}, {own.first, own.first + l}, own.j});
    while (lanes < chunk && (l += lanes) < chunk);
  }

  /// Whether it is no part of the halo.
  inline bool is_own(const PatchView &patch, const BandChunk &nodes)
  {
    return 0 <= nodes.first && nodes.first < patch.size[0] && 0 <= nodes.j && nodes.j < patch.size[1];
  }

  /// An array of the band.
  template <int n_components>
  class BandRow
  {
  public:
    explicit BandRow(const NodeView<Real> &array) : row(array, 0) {}

    Pack operator()(const int c, const BandPack &pack) const { return row(c, pack.place); }
    void set(const int c, const BandPack &pack, const Pack &value) const { row.set(c, pack.place, value); }

    /// At the nodes that lie @p k ahead along direction @p d, which is at most two. Lanes whose neighbour is
    /// not in the band get the value of some other node.
    Pack operator()(const int c, const BandPack &pack, const int d, const int k) const
    {
      if (k == 0)
        return row(c, pack.place);
      if (d == 1)
        return at_place(c, pack.place_in_row(k));
      const Pack beside = at_place(c, pack.place.i + (k < 0 ? -lanes : lanes)), own = row(c, pack.place);
      return k < 0 ? spanning(beside, own, lanes + k) : k == lanes ? beside : spanning(own, beside, k);
    }

    Vector vector(const int first, const BandPack &pack, const int d = 0, const int k = 0) const
    {
      return vector_of(first, [&](const int c) { return (*this)(c, pack, d, k); });
    }
    void set(const int first, const BandPack &pack, const Vector &vector) const
    {
      set(first, pack, vector.x);
      set(first + 1, pack, vector.y);
      set(first + 2, pack, vector.z);
    }

    void prefetch(const std::ptrdiff_t n) const { row.prefetch(n * chunk, 2 * chunk); }

  private:
    Pack at_place(const int c, const std::ptrdiff_t i) const
    {
      return row(c, {lanes == chunk ? i : i & -chunk, i});
    }

    Row<Real, n_components> row;
  };

  /// The arrays of a band, with what all passes read of the patch.
  struct BandRows
  {
    BandRows(const PatchView &patch, const BandView &band)
      : patch(patch),
        band(band),
        columns(band.columns),
        faces{BandRow<band_face::count>(band.faces[0]), BandRow<band_face::count>(band.faces[1])},
        cells(band.cells),
        outer(band.outer),
        forcing(band.forcing)
    {
    }

    Column column(const BandPack &pack, const int d = 0, const int k = 0) const
    {
      return {columns(band_column::elevation, pack, d, k), columns(band_column::depth, pack, d, k),
              columns.vector(band_column::u, pack, d, k)};
    }

    /// e^q or e^r, at a pack of row @p j.
    Vector dual(const int d, const Spot at, const int j) const
    {
      const Row<const Real, dual_basis::count> duals(band.duals, j);
      return vector_of(d == 0 ? dual_basis::q : dual_basis::r, [&](const int c) { return duals(c, at); });
    }

    /// The roles of the nodes @p k ahead along direction @p d.
    Integers roles(const BandPack &pack, const int d = 0, const int k = 0) const
    {
      return load_bytes(band.roles.origin + (pack.j + d * k) * band.roles.row_stride + pack.at.i +
                        (1 - d) * k);
    }

    /// The weight of the nodes along direction @p d. It is zero beyond the patch.
    Pack weight(const int d, const BandPack &pack) const
    {
      return d == 0 ? WeightRow(patch.weights[0], 0)(weights::weight, pack.at)
                    : broadcast(typed(patch.weights[1])(weights::weight, pack.j, 0));
    }

    /// A component of the face_rule along direction @p d.
    Pack rule(const int d, const int c, const BandPack &pack) const
    {
      const Scalar &first = typed(band.rules[d])(c, d == 0 ? static_cast<int>(pack.at.i) : pack.j, 0);
      return d == 0 ? load(&first) : broadcast(first);
    }

    /// These are copies, which the compiler knows that no store changes.
    const PatchView patch;
    const BandView band;
    const BandRow<band_column::count> columns;
    const BandRow<band_face::count> faces[2];
    const BandRow<band_cell::count> cells;
    const BandRow<band_outer::count> outer;
    const BandRow<band_forcing::count> forcing;
  };

  /**
   * Vectors that are worked out from the arrays of the patch, at the nodes around a pack along one direction.
   * `of_pack(at, j)` gives them for a pack. Beyond the patch's halo they are zero.
   */
  template <int d, typename OfPack>
  class VectorsAlong
  {
  public:
    VectorsAlong(const PatchView &patch, const BandPack &pack, const int reach, const OfPack &of_pack)
      : of_pack(of_pack), at(pack.at), j(pack.j)
    {
      const int halo = sbp::difference_order(patch.order);
      first = patch.has_halo[2 * d] ? -halo : 0;
      end = patch.size[d] + (patch.has_halo[2 * d + 1] ? halo : 0);
      for (int k = -round_up(reach, lanes); d == 0 && k <= round_up(reach, lanes); k += lanes)
      {
        const std::ptrdiff_t i = at.i + k;
        const Vector found = i + lanes > first && i < end ? of_pack(Spot{i & -chunk, i}, j) : Vector();
        store(&line[0][chunk + k], found.x);
        store(&line[1][chunk + k], found.y);
        store(&line[2][chunk + k], found.z);
      }
    }

    /// Of the nodes @p k ahead.
    Vector operator()(const int k) const
    {
      if constexpr (d == 0)
        return vector_of(0, [&](const int c) { return load(&line[c][chunk + k]); });
      else
        return first <= j + k && j + k < end ? of_pack(at, j + k) : Vector();
    }

  private:
    const OfPack &of_pack;
    Spot at;
    int j;
    int first, end;
    Scalar line[3][3 * chunk];
  };
}
