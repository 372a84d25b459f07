#pragma once

#include <rswe/base/box.h>
#include <rswe/base/precision.h>

namespace rswe
{
  /**
   * Points to the values of a NodeArray, and is null for one that was never allocated. As with a pointer,
   * only a view of `const` numbers keeps its holder from writing.
   *
   * The kernel uses it too, so its members are always inlined: see base/arithmetic.h.
   */
  template <typename T>
  struct NodeView
  {
    /// @p Value, and `const` if T is.
    template <typename Value>
    using Like = std::conditional_t<std::is_const_v<T>, const Value, Value>;

    /// Component 0 of node (0, 0).
    T *origin = nullptr;
    std::ptrdiff_t n_components = 0;
    std::ptrdiff_t row_stride = 0;
    /// It sets the length of a chunk, and says what a Real is.
    Precision precision = Precision::doubles;
#ifdef RSWE_ASSERTIONS
    /// The nodes that are stored, with the padding.
    Box stored = {};
#endif

    /// How many values lie between the origin and this one. Within a chunk, the same component of the next
    /// node follows it.
    [[gnu::always_inline]] std::ptrdiff_t offset(const int component, const int i, const int j) const
    {
      RSWE_ASSERT(holds(component, i, j));
      const int chunk = chunk_of(precision), start = round_down(i, chunk);
      return j * row_stride + start * n_components + (component * chunk + i - start);
    }

    /// A reference, except that a Real is returned as a double. Use set() or add() to change one.
    [[gnu::always_inline]] std::conditional_t<is_real<T>, double, T &>
    operator()(const int component, const int i, const int j) const
    {
      if constexpr (!is_real<T>)
        return origin[offset(component, i, j)];
      else if (precision == Precision::floats)
        return as<float>()(component, i, j);
      else
        return as<double>()(component, i, j);
    }

    [[gnu::always_inline]] void set(const int component, const int i, const int j,
                                    const Plain<T> &value) const
    {
      if constexpr (!is_real<T>)
        (*this)(component, i, j) = value;
      else if (precision == Precision::floats)
        as<float>()(component, i, j) = static_cast<float>(value);
      else
        as<double>()(component, i, j) = value;
    }

    [[gnu::always_inline]] void add(const int component, const int i, const int j,
                                    const Plain<T> &value) const
    {
      set(component, i, j, (*this)(component, i, j) + value);
    }

    /// A view of Reals, as one of the floats or the doubles that they are.
    template <typename Value>
    [[gnu::always_inline]] NodeView<Like<Value>> as() const
    {
      constexpr Precision known = std::is_same_v<Value, float> ? Precision::floats : Precision::doubles;
      RSWE_ASSERT(is_real<T> && (origin == nullptr || precision == known));
      return with_origin(reinterpret_cast<Like<Value> *>(origin), known);
    }

    [[gnu::always_inline]] explicit operator bool() const
    {
      return origin != nullptr;
    }

    [[gnu::always_inline]] operator NodeView<const T>() const
    {
      return with_origin<const T>(origin, precision);
    }

    /// A view in which row @p j stands for every row.
    NodeView repeating_row(const int j) const
    {
      NodeView repeated = moved_by(j * row_stride);
      repeated.row_stride = 0;
      return repeated;
    }

    /// A view whose component 0 is our @p component.
    NodeView from_component(const int component) const
    {
      return moved_by(std::ptrdiff_t(component) * chunk_of(precision));
    }

    /// A view whose origin lies @p count values further on.
    NodeView moved_by(const std::ptrdiff_t count) const
    {
      return with_origin(reinterpret_cast<T *>(reinterpret_cast<Like<char> *>(origin) + count * value_size()),
                         precision);
    }

    /// In bytes.
    std::ptrdiff_t value_size() const
    {
      return is_real<T> && precision == Precision::floats ? sizeof(float) : sizeof(Plain<T>);
    }

#ifdef RSWE_ASSERTIONS
    [[gnu::always_inline]] bool holds(const std::ptrdiff_t component, const std::ptrdiff_t i,
                                      const int j) const
    {
      return origin != nullptr && 0 <= component && component < n_components && stored.first[0] <= i &&
             i < stored.first[0] + stored.size[0] &&
             (row_stride == 0 || (stored.first[1] <= j && j < stored.first[1] + stored.size[1]));
    }
#endif

  private:
    template <typename Other>
    [[gnu::always_inline]] NodeView<Other> with_origin(Other *first, const Precision of_other) const
    {
#ifdef RSWE_ASSERTIONS
      return {first, n_components, row_stride, of_other, stored};
#else
      return {first, n_components, row_stride, of_other};
#endif
    }
  };

  /// Calls @p work with the @p view as one of floats or of doubles, if it is one of Reals. A loop in there
  /// need not ask for the precision at each value.
  template <typename T, typename Work>
  decltype(auto) with_values(const NodeView<T> &view, const Work &work)
  {
    if constexpr (!is_real<T>)
      return work(view);
    else if (view.precision == Precision::floats)
      return work(view.template as<float>());
    else
      return work(view.template as<double>());
  }
}
