#pragma once

#include <rswe/kernel/tracers.h>

#include "../fronts/bytes.h"
#include "../stencils.h"

/// How the passes of a tracer read the rows of a patch.
namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /// One component of one row, in an array whose number of components is known only when the program runs.
  template <typename T>
  class ComponentRow
  {
  public:
    ComponentRow(const NodeView<T> &array, const std::ptrdiff_t component, const int j)
      : first(typed(array).origin + j * array.row_stride + component * chunk), others(array.n_components - 1)
    {
    }

    Pack operator()(const Spot at) const { return load(address(at)); }
    void set(const Spot at, const Pack &value) const { store(address(at), value); }

    /// Asks for the chunk that starts at @p i.
    void prefetch(const std::ptrdiff_t i) const
    {
      constexpr int to_second_cache = 2;
      __builtin_prefetch(address({i, i}), 0, to_second_cache);
      // Without this, GCC sees a function that does nothing, and drops the calls.
      asm volatile("");
    }

  private:
    Stored<T> *address(const Spot at) const { return first + at.chunk_start * others + at.i; }

    Stored<T> *first;
    std::ptrdiff_t others;
  };

  /// A tracer and its water in one row.
  class TracerRow
  {
  public:
    TracerRow(const PatchView &patch, const TracerView &tracer, const int j)
      : nodes(patch, j),
        elevation(tracer.state, unknown::eta, j),
        u_q(tracer.state, unknown::u_q, j),
        u_r(tracer.state, unknown::u_r, j),
        values(tracer.values, tracer.component, j),
        marks(tracer.is_smooth),
        j(j)
    {
    }

    /// Asks for the water a few chunks after @p i.
    void prefetch(const std::ptrdiff_t i) const
    {
      constexpr std::ptrdiff_t distance = std::ptrdiff_t(5) * chunk;
      nodes.prefetch(i);
      elevation.prefetch(i + distance);
      u_q.prefetch(i + distance);
      u_r.prefetch(i + distance);
    }

    /// J h.
    Pack column(const Spot at) const
    {
      const equations::Geometry<Pack> node = nodes(at);
      return node.jacobian * (node.rest_depth + elevation(at));
    }

    Pair velocity(const Spot at) const { return {u_q(at), u_r(at)}; }

    LaneMask is_smooth(const Spot at) const
    {
      return ChunkOfBytes(marks, static_cast<int>(at.chunk_start), j).has(at, 1);
    }

    const NodeRow<equations::Nonlinear> nodes;
    const ComponentRow<const Real> elevation, u_q, u_r;
    const ComponentRow<Real> values;

  private:
    NodeView<const std::uint8_t> marks;
    int j;
  };

  /// True in the lanes of a pack that lie before the column @p end.
  inline LaneMask is_before(const Spot at, const int end)
  {
    return lane_indices() < broadcast(static_cast<double>(end - at.i));
  }

  template <typename Visit>
  void for_each_strip(const PatchView &patch, const int j, const Visit &visit)
  {
    for (int n = patch.first_strip[j]; n < patch.first_strip[j + 1]; ++n)
      visit(patch.strips[n]);
  }

  /**
   * The rows of scratch that the stencils of one row can reach, with the halo. All that lies beyond the halo
   * is zero, and so are the chunks that are skipped or have no smooth water.
   */
  template <int order, int n_components>
  class StencilRows
  {
    static constexpr int s = sbp::difference_order(order);

  public:
    static constexpr int reach = sbp::closure_reach(order) > s ? sbp::closure_reach(order) : s;
    static constexpr std::size_t size = Ring<n_components, 2 * reach + 1>::size;

    /// Bit c of @p used says whether component c will be read.
    StencilRows(const PatchView &patch, const unsigned int used, Value *scratch)
      : first_column(patch.has_halo[0] ? -chunk : 0),
        end_column(patch.size[0] + (patch.has_halo[1] ? s : 0)),
        patch(patch),
        used(used),
        rows(scratch)
    {
      for (int j = -reach; j <= reach; ++j)
      {
        clear(j, -chunk, first_column);
        clear(j, end_column - end_column % lanes, round_up_to_chunk(patch.size[0]) + chunk);
      }
    }

    /// Fills the rows up to those that row @p j reaches. `form(j, begin, end)` fills a stretch of one.
    template <typename Form>
    void move_to(const int j, const Form &form)
    {
      for (; next <= j + reach; ++next)
        if (0 <= next && next < patch.size[1])
          form_own(next, form);
        else if (next < 0 ? patch.has_halo[2] && next >= -s : patch.has_halo[3] && next < patch.size[1] + s)
          form(next, 0, patch.size[0]);
        else
          clear(next, 0, patch.size[0]);
    }

    ScratchRow operator[](const int j) const { return rows[j]; }
    Window<reach> around(const int j) const { return rows.template around<reach>(j); }

    const int first_column, end_column;

  private:
    template <typename Form>
    void form_own(const int j, const Form &form) const
    {
      // The last chunk may hold the halo, whatever its own nodes are.
      const int last = round_down_to_chunk(patch.size[0] - 1);
      int begin = first_column;
      for_each_strip(patch, j,
                     [&](const Strip &strip)
                     {
                       if (has_water(strip.path) || strip.path == Path::held)
                         return;
                       form(j, begin, strip.begin);
                       begin = strip.end < last ? strip.end : last;
                       clear(j, strip.begin, begin);
                     });
      form(j, begin, end_column);
    }

    void clear(const int j, const int begin, const int end) const
    {
      for (int c = 0; c < n_components; ++c)
        for (int i = begin; i < end && (used >> c & 1) != 0; i += lanes)
          rows[j].set(c, i, zero());
    }

    const PatchView &patch;
    unsigned int used;
    Ring<n_components, 2 * reach + 1> rows;
    int next = -reach;
  };
}
