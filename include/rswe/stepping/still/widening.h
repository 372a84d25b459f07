#pragma once

#include <rswe/grid/halo_exchange.h>
#include <rswe/stepping/still/chunk_set.h>

namespace rswe::stepping
{
  /// Widens sets of chunks by one chunk along q and by some rows along r, across the sides of patches and
  /// blocks. The result does not depend on the cut.
  class Widening
  {
  public:
    /// A wave crosses about one spacing in a step, and its numerical forerunners fade within a few more.
    static constexpr int n_rows = 8;
    static_assert(n_rows <= grid::Layout::smallest_tile, "A set must not grow beyond the next patch.");

    /// Collective.
    explicit Widening(const grid::Grid &grid);

    /// Collective. There is one set for each patch.
    void operator()(std::vector<ChunkSet> &sets);

    /// The chunks that hold any active node. No other chunk is ever added.
    const ChunkSet &active(const std::size_t patch) const { return active_chunks[patch]; }

  private:
    void widen_in_blocks(std::vector<ChunkSet> &sets);
    void widen_along_q(std::size_t patch, ChunkSet &set) const;
    void widen_along_r(std::size_t patch, ChunkSet &set) const;
    void add_twins(std::size_t patch, ChunkSet &set) const;

    /// Marks the nodes on one side with 1 if their chunks are in the @p set, and else with 0.
    void mark_side(std::size_t patch, int side, const ChunkSet &set);
    /// Marks the nodes of the first and the last row with the number of rows beyond that the @p set reaches.
    void mark_reach(std::size_t patch, const ChunkSet &set);

    const grid::Grid &grid;
    bool has_interfaces = false;
    std::vector<ChunkSet> active_chunks;
    /// What the patches tell each other. Only the nodes on their sides are used.
    std::vector<NodeArray<std::uint8_t>> storage;
    std::vector<NodeView<std::uint8_t>> marks;
    grid::HaloExchange<std::uint8_t> exchange;
  };
}
