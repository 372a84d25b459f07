#pragma once

#include <rswe/base/node_view.h>

#include <algorithm>
#include <cstring>
#include <memory>

namespace rswe
{
  /// Zeroed memory that starts on a cache line, on huge pages where the system has them.
  std::shared_ptr<void> allocate_zeroed(std::size_t bytes);

  /**
   * Several numbers for each node of a box, all zero at first. A chunk holds its components one after
   * another, so a sweep is a single stream through memory and reaches them all from one pointer. Each row is
   * padded to whole chunks, with i = 0 at the start of one.
   */
  template <typename T>
  class NodeArray
  {
  public:
    NodeArray() = default;

    /// For an array that the kernel never sees.
    NodeArray(const int n_components, const Box &box) : NodeArray(n_components, box, Precision::doubles)
    {
      static_assert(!is_real<T>, "An array of Reals needs the precision.");
    }

    /// All arrays of the kernel have the chunks of the run's @p precision, whatever they hold.
    NodeArray(const int n_components, const Box &box, const Precision precision)
    {
      RSWE_ASSERT(n_components > 0 && box.contains(0, 0));
      const int chunk = chunk_of(precision), before = round_up(-box.first[0], chunk),
                width = before + round_up(box.end(0), chunk);
      values.n_components = n_components;
      values.row_stride = values.n_components * width;
      values.precision = precision;
#ifdef RSWE_ASSERTIONS
      values.stored = {{-before, box.first[1]}, {width, box.size[1]}};
#endif
      count = values.row_stride * box.size[1];
      before_origin = before * values.n_components - box.first[1] * values.row_stride;
      allocate();
    }

    NodeArray(NodeArray &&) noexcept = default;
    NodeArray &operator=(NodeArray &&) noexcept = default;

    /// Copies the values of an array of the same shape. A null array takes that shape first.
    void assign(const NodeArray &other)
    {
      if (!memory && other.memory)
      {
        values = other.values;
        count = other.count;
        before_origin = other.before_origin;
        allocate();
      }
      RSWE_ASSERT(n_bytes() == other.n_bytes());
      if (memory)
        std::memcpy(memory.get(), other.memory.get(), n_bytes());
    }

    /// Makes all values zero.
    void clear()
    {
      if (memory)
        std::memset(memory.get(), 0, n_bytes());
    }

    /// @name As in NodeView
    /// @{
    decltype(auto) operator()(const int component, const int i, const int j)
    {
      return values(component, i, j);
    }
    decltype(auto) operator()(const int component, const int i, const int j) const
    {
      return view()(component, i, j);
    }
    void set(const int component, const int i, const int j, const Plain<T> &value)
    {
      values.set(component, i, j, value);
    }
    void add(const int component, const int i, const int j, const Plain<T> &value)
    {
      values.add(component, i, j, value);
    }
    /// @}

    NodeView<T> view()
    {
      return values;
    }
    NodeView<const T> view() const
    {
      return values;
    }
    explicit operator bool() const
    {
      return static_cast<bool>(values);
    }

    /// @name All values, with the padding. An array of Reals has no such range.
    /// @{
    T *begin()
    {
      return static_cast<T *>(memory.get());
    }
    T *end()
    {
      return begin() + count;
    }
    const T *begin() const
    {
      return static_cast<const T *>(memory.get());
    }
    const T *end() const
    {
      return begin() + count;
    }
    /// @}

  private:
    std::size_t n_bytes() const
    {
      return count * values.value_size();
    }

    void allocate()
    {
      memory = allocate_zeroed(n_bytes());
      values.origin = begin();
      values = values.moved_by(before_origin);
    }

    NodeView<T> values;
    std::shared_ptr<void> memory;
    /// How many values there are in all, and before the origin.
    std::size_t count = 0;
    std::ptrdiff_t before_origin = 0;
  };
}
