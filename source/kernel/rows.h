#pragma once

#include "packs.h"

/// How the kernel reaches the rows of a patch's arrays and of its own scratch.
namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /// Where a pack lies in its row: the first node of its chunk, and its own first node.
  struct Spot
  {
    std::ptrdiff_t chunk_start;
    std::ptrdiff_t i;
  };

  /// Calls `visit(spot)` for the packs from @p begin, which starts a chunk, to @p end.
  /// `before_chunk(i)` can prefetch.
  template <typename BeforeChunk, typename Visit>
  void for_each_pack(const int begin, const int end, const BeforeChunk &before_chunk, const Visit &visit)
  {
    for (std::ptrdiff_t start = begin; start < end; start += chunk)
    {
      before_chunk(start);
      const std::ptrdiff_t stop = start + chunk < end ? start + chunk : end;
      std::ptrdiff_t i = start;
      do
        visit(Spot{start, i});
      while (lanes < chunk && (i += lanes) < stop);
    }
  }

  template <typename Visit>
  void for_each_pack(const int begin, const int end, const Visit &visit)
  {
    for_each_pack(
      begin, end, [](std::ptrdiff_t /*i*/) {}, visit);
  }

  /// Hides how @p pointer was found. GCC would otherwise mix the components' offsets into it, and
  /// spend a register on each.
  template <typename T>
  T *as_base(T *pointer)
  {
    return static_cast<T *>(__builtin_assume_aligned(pointer, alignof(T)));
  }

  /// In nodes. Asking further ahead, or only for the second cache, is no faster.
  constexpr int prefetch_distance = 5 * chunk;

  /// One row of a patch's array.
  template <typename T, int n_components>
  class Row
  {
  public:
    Row(const NodeView<T> &array, const int j) : first(typed(array).origin + j * array.row_stride)
    {
#ifdef RSWE_ASSERTIONS
      checked = array;
      row = j;
#endif
    }

    Pack operator()(const int component, const Spot at) const
    {
      return load(address(component, at));
    }
    Pair pair(const int component, const Spot at) const
    {
      return {(*this)(component, at), (*this)(component + 1, at)};
    }
    void set(const int component, const Spot at, const Pack &value) const
    {
      store(address(component, at), value);
    }

    /// Asks for the chunk @p distance nodes after @p i. Past the row's end, that is in the next row.
    void prefetch(const std::ptrdiff_t i, const int distance = prefetch_distance) const
    {
      constexpr int per_cache_line = 64 / sizeof(Stored<T>);
#pragma GCC unroll 8
      for (int k = 0; k < n_components * chunk; k += per_cache_line)
        __builtin_prefetch(as_base(first + i * n_components) + (distance * n_components + k));
      // Without this, GCC sees a function that does nothing, and drops the calls.
      asm volatile("");
    }

  private:
    Stored<T> *address(const std::ptrdiff_t component, const Spot at) const
    {
      RSWE_ASSERT(checked.precision == precision && checked.n_components == n_components &&
                  checked.holds(component, at.i, row));
      return as_base(first + at.chunk_start * (n_components - 1) + at.i) + component * chunk;
    }

    Stored<T> *first;
#ifdef RSWE_ASSERTIONS
    NodeView<T> checked;
    int row;
#endif
  };

  template <typename System>
  constexpr int n_unknowns = System::is_thermal ? int(thermal_unknown::count) : unknown::count;

  /// A row with a number for each unknown of a system.
  template <typename System>
  using UnknownsRow = Row<Number, n_unknowns<System>>;
  /// The same for the systems that have three.
  using StateRow = Row<Number, unknown::count>;
  using GeometryRow = Row<const Real, geometry::count>;
  using WeightRow = Row<const Real, weights::count>;
  using CoastRow = Row<const float, coast::count>;

  using SideGeometryRow = Row<const Real, side_geometry::count>;

  /// The three unknowns of a pack that all systems have.
  template <int count>
  equations::Unknowns<Pack> unknowns_at(const Row<Number, count> &state, const Spot at)
  {
    return {state(unknown::eta, at), state.pair(unknown::u_q, at)};
  }

  /// One row of what does not change.
  template <typename System>
  class NodeRow
  {
  public:
    NodeRow(const PatchView &patch, const int j) : metric(patch.geometry, j), tangents(patch.basis, j) {}

    /// The compiler leaves out the loads of whatever the caller does not use.
    equations::Geometry<Pack> operator()(const Spot at) const
    {
      const Pair none = {zero(), zero()};
      return {metric(geometry::g_qq, at),
              metric(geometry::g_qr, at),
              metric(geometry::g_rr, at),
              metric(geometry::jacobian, at),
              metric(geometry::depth, at),
              System::needs_basis ? tangents.pair(basis::q_x, at) : none,
              System::needs_basis ? tangents.pair(basis::q_y, at) : none};
    }

    Pack rotation(const Spot at) const { return metric(geometry::rotation, at); }
    void prefetch(const std::ptrdiff_t i) const { metric.prefetch(i); }

  private:
    GeometryRow metric;
    Row<const Real, basis::count> tangents;
  };

  /// One row of scratch. Unlike in a NodeArray, each component is a whole line, so that stencils
  /// can read across chunks.
  struct ScratchRow
  {
    /// Room for two chunks of halo and one of zeros. It is an odd number of cache lines, which
    /// spreads rows over the cache.
    static constexpr std::ptrdiff_t stride = widest_patch(precision) + 3 * chunk;

    /// The pack that lies @p k nodes after @p i.
    Pack operator()(const int component, const std::ptrdiff_t i, const int k = 0) const
    {
      return load(as_base(first + i) + (component * stride + k));
    }
    Pair pair(const int component, const std::ptrdiff_t i) const
    {
      return {(*this)(component, i), (*this)(component + 1, i)};
    }
    void set(const int component, const std::ptrdiff_t i, const Pack &value) const
    {
      store(as_base(first + i) + component * stride, value);
    }

    template <int n_components>
    void clear(const int begin, const int end) const
    {
      for (int i = begin; i < end; i += lanes)
#pragma GCC unroll 16
        for (int c = 0; c < n_components; ++c)
          set(c, i, zero());
    }

    Value *first;
  };

  /// How many values of scratch a pass may use.
  constexpr std::size_t scratch_size = scratch_bytes<Number> / sizeof(Value);

  /// The rows of a ring from @p reach behind one row to as many ahead of it.
  template <int reach>
  struct Window
  {
    const ScratchRow &operator[](const int k) const { return rows[reach + k]; }

    /// Moves on by one row.
    void slide(const ScratchRow next)
    {
#pragma GCC unroll 16
      for (int n = 0; n < 2 * reach; ++n)
        rows[n] = rows[n + 1];
      rows[2 * reach] = next;
    }

    ScratchRow rows[2 * reach + 1];
  };

  /// The last @p slots rows of a sweep.
  template <int n_components, int slots>
  class Ring
  {
  public:
    static constexpr std::size_t size = n_components * slots * ScratchRow::stride;

    explicit Ring(Value *memory)
    {
      for (int j = 0; j < 3 * slots; ++j)
        rows[j] = {memory + chunk + j % slots * (n_components * ScratchRow::stride)};
    }

    ScratchRow operator[](const int j) const { return rows[slot(j)]; }

    template <int reach>
    Window<reach> around(const int j) const
    {
      static_assert(reach <= slots);
      const ScratchRow *const center = rows + slots + slot(j);
      Window<reach> window;
#pragma GCC unroll 16
      for (int k = -reach; k <= reach; ++k)
        window.rows[reach + k] = center[k];
      return window;
    }

    void clear(const int j, const int begin, const int end) const
    {
      (*this)[j].template clear<n_components>(begin, end);
    }

  private:
    static unsigned int slot(const int j)
    {
      return static_cast<unsigned int>(j + slots) % slots;
    }

    /// The slots are listed three times in a row, so that any window is a range without a jump.
    ScratchRow rows[3 * slots];
  };
}
