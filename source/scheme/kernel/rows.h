#pragma once

#include <rswe/sbp/interior.h>
#include <rswe/scheme/kernel.h>

namespace rswe::scheme::kernel::RSWE_INSTRUCTION_SET
{
  inline Pack zero()
  {
    return broadcast(0);
  }
  inline Pack where(const Mask &mask, const Pack &value)
  {
    return select(mask, value, zero());
  }
  inline Pack maximum(const Pack &a, const Pack &b)
  {
    return select(a > b, a, b);
  }
  inline Pack magnitude(const Pack &a)
  {
    return maximum(a, -a);
  }

  inline double sum_of_lanes(const Pack &pack)
  {
    double sum = 0;
    for (int l = 0; l < lanes; ++l)
      sum += lane(pack, l);
    return sum;
  }

  inline double largest_lane(const Pack &pack)
  {
    double largest = 0;
    for (int l = 0; l < lanes; ++l)
      largest = lane(pack, l) > largest ? lane(pack, l) : largest;
    return largest;
  }

  /// Components along q and r.
  struct Pair
  {
    Pack q;
    Pack r;
  };

  inline Pack dot(const Pair &a, const Pair &b)
  {
    return multiply_add(a.q, b.q, a.r * b.r);
  }

  /// One row of a patch's array.
  template <typename T>
  struct Row
  {
    Row(const NodeView<T> &array, const int j) : first(array.row(0, j)), stride(array.component_stride) {}

    T *at(const int component, const int i) const { return first + component * stride + i; }
    Pack operator()(const int component, const int i) const { return load(at(component, i)); }
    Pair pair(const int component, const int i) const
    {
      return {(*this)(component, i), (*this)(component + 1, i)};
    }

    T *first;
    std::ptrdiff_t stride;
  };

  /**
   * Fetches a row of an array into the cache while a loop works on another. Rows are too short for the
   * hardware to see the next one coming. The components lie one after another, and are fetched in that order.
   */
  template <typename T, int n_components>
  class Lookahead
  {
  public:
    Lookahead(const NodeView<T> &array, const int j) : first(array.row(0, j)) {}

    /// The share of the row that goes with the pack at @p i.
    void fetch(const int i) const
    {
      constexpr int per_cache_line = 64 / sizeof(T);
      for (int k = 0; k < n_components * lanes; k += per_cache_line)
        __builtin_prefetch(first + n_components * static_cast<std::ptrdiff_t>(i) + k, 0, 2);
    }

  private:
    const T *first;
  };

  /// u^a from u_a.
  inline Pair raise(const Row<double> &metric, const int i, const Pair &u)
  {
    const Pack g_qr = metric(geometry::g_qr, i);
    return {multiply_add(metric(geometry::g_qq, i), u.q, g_qr * u.r),
            multiply_add(metric(geometry::g_rr, i), u.r, g_qr * u.q)};
  }

  /// The depth that carries the flow.
  template <Equations equations>
  Pack flow_depth(const Pack &rest_depth, const Pack &elevation)
  {
    return equations == Equations::nonlinear ? Pack(rest_depth + elevation) : rest_depth;
  }

  /// Rows of scratch have a constant stride, so that all components are reached from one pointer.
  struct ScratchRow
  {
    /// Room for two chunks of halo and one of zeros. It is an odd number of cache lines, which spreads rows
    /// over the cache.
    static constexpr std::ptrdiff_t stride = widest_patch + 3 * chunk;

    Number *at(const int component, const int i) const { return first + component * stride + i; }
    Pack operator()(const int component, const int i) const { return load(at(component, i)); }
    Pair pair(const int component, const int i) const
    {
      return {(*this)(component, i), (*this)(component + 1, i)};
    }
    void set(const int component, const int i, const Pack &value) const { store(at(component, i), value); }
    void add(const int component, const int i, const Pack &value) const
    {
      set(component, i, (*this)(component, i) + value);
    }

    void clear(const int n_components, const int begin, const int end) const
    {
      for (int c = 0; c < n_components; ++c)
        for (int i = begin; i < end; i += lanes)
          set(c, i, zero());
    }

    Number *first;
  };

  /// The last @p slots rows of a sweep.
  template <int n_components, int slots>
  struct Ring
  {
    static constexpr std::size_t size = n_components * slots * ScratchRow::stride;

    ScratchRow operator[](const int j) const
    {
      return {memory + chunk +
              static_cast<unsigned int>(j + slots) % slots * (n_components * ScratchRow::stride)};
    }

    void clear(const int begin, const int end) const
    {
      for (int j = 0; j < slots; ++j)
        (*this)[j].clear(n_components, begin, end);
    }

    Number *memory;
  };

  /// What is formed for each row before it is differentiated. The first three are the energy variables.
  namespace flux
  {
    enum : int
    {
      bernoulli,
      phi_q,
      phi_r,
      // The state is updated in place, so its neighbours read this copy.
      u_q,
      u_r,
      count,
      // For advection: eta and the Cartesian u and v, and the same times J U^q and J U^r.
      carried = count,
      carried_q = carried + unknown::count,
      carried_r = carried_q + unknown::count,
      count_with_advection = carried_r + unknown::count
    };
  }

  /// What the passes before the main one leave for it: additions to (J eta_t, u_q,t, u_r,t), and a drag rate.
  namespace extra
  {
    enum : int
    {
      drag_rate = unknown::count,
      count
    };
  }

  /// Sums over a patch, lane by lane.
  struct Totals
  {
    Pack volume_forcing = zero();
    Pack energy_forcing = zero();
    Pack energy_dissipation = zero();
  };
}
