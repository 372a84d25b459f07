#pragma once

#include <cstddef>
#include <memory>

namespace rswe
{
  /// A rectangle of node indices: `size[d]` of them from `first[d]` on, along q (d = 0) and r (d = 1).
  struct Box
  {
    int first[2] = {0, 0};
    int size[2] = {0, 0};

    int end(const int d) const { return first[d] + size[d]; }
    std::size_t n_nodes() const { return static_cast<std::size_t>(size[0]) * size[1]; }
    bool contains(const int i, const int j) const
    {
      return i >= first[0] && i < end(0) && j >= first[1] && j < end(1);
    }

    /// The place of node (i, j) in a list of the box's nodes with i running fastest.
    std::size_t index(const int i, const int j) const
    {
      return static_cast<std::size_t>(j - first[1]) * size[0] + (i - first[0]);
    }

    /// Calls `visit(i, j)` in the order of index().
    template <typename Visit>
    void for_each(const Visit &visit) const
    {
      for (int j = first[1]; j < end(1); ++j)
        for (int i = first[0]; i < end(0); ++i)
          visit(i, j);
    }
  };

  /// Rows are stored in chunks of this many nodes, which is the widest SIMD pack.
  constexpr int chunk = 8;

  [[gnu::always_inline]] constexpr int round_down_to_chunk(const int n)
  {
    return n & -chunk;
  }

  [[gnu::always_inline]] constexpr int round_up_to_chunk(const int n)
  {
    return round_down_to_chunk(n + chunk - 1);
  }

  /// The values of a NodeArray without their ownership. It is null for an array that was never allocated.
  template <typename T>
  struct NodeView
  {
    /// Component 0 of node (0, 0).
    T *origin = nullptr;
    std::ptrdiff_t n_components = 0;
    std::ptrdiff_t row_stride = 0;

    /// Within a chunk, the same component of the next node follows it in memory.
    [[gnu::always_inline]] T &operator()(const int component, const int i, const int j) const
    {
      const int start = round_down_to_chunk(i);
      return origin[j * row_stride + start * n_components + (component * chunk + i - start)];
    }
    [[gnu::always_inline]] explicit operator bool() const { return origin != nullptr; }
  };

  /// Zeroed memory that starts on a cache line, on huge pages where the system has them.
  std::shared_ptr<void> allocate_zeroed(std::size_t bytes);

  /**
   * Several numbers for each node of a box, all zero at first. A chunk holds its components one after
   * another, so a sweep is a single stream through memory and reaches them all from one pointer. Each row is
   * padded to whole chunks, with i = 0 at the start of one.
   */
  template <typename T>
  class NodeArray : public NodeView<T>
  {
  public:
    NodeArray() = default;

    /// The first indices of @p box must not be positive.
    NodeArray(const int n_components, const Box &box)
    {
      const int before = round_up_to_chunk(-box.first[0]);
      this->n_components = n_components;
      this->row_stride = this->n_components * (before + round_up_to_chunk(box.end(0)));
      count = this->row_stride * box.size[1];
      memory = allocate_zeroed(count * sizeof(T));
      this->origin = begin() + before * this->n_components - box.first[1] * this->row_stride;
    }

    NodeArray(NodeArray &&) noexcept = default;
    NodeArray &operator=(NodeArray &&) noexcept = default;

    /// All values, with the padding.
    T *begin() const { return static_cast<T *>(memory.get()); }
    T *end() const { return begin() + count; }

  private:
    std::shared_ptr<void> memory;
    std::size_t count = 0;
  };
}
