#pragma once

#include <rswe/grid/patch.h>
#include <rswe/sbp/paths.h>

namespace rswe::state
{
  /**
   * Which nodes of a patch are *smooth water*, that is, updated by the sweep, and the stencils that
   * follow from that. All active nodes are, except for fronts. A stencil stops at a node that is
   * not water, as at a wall.
   */
  class Mask
  {
  public:
    explicit Mask(const grid::Patch &patch);

    /**
     * Makes water of the active nodes at which @p left_out has none of the @p bits. That must cover the halo
     * too. Only the chunks near a node that has changed are looked at again. The shares of slopes stay those
     * that land alone gives. The caller must set the dissipation again.
     */
    void rebuild(const NodeView<const std::uint8_t> &left_out, std::uint8_t bits = 0xFF);

    /// Until the next rebuild, node (i, j) takes no penalty from the interface on @p side.
    void part_from_twin(int side, int i, int j);

    /// Whether it has ever been rebuilt.
    bool has_left_out_nodes() const { return is_rebuilt; }

    bool is_smooth(const int i, const int j) const { return water(0, i, j) != 0; }

    /// How many nodes the stencil of a water node reaches towards @p side.
    int stencil_length(int side, int i, int j) const;

    /// @name As kernel::PatchView has them
    /// @{
    const std::vector<Strip> &strips() const { return all_strips; }
    const std::vector<int> &first_strips() const { return first_strip_of_row; }
    NodeView<const float> coast() const { return beside_land.view(); }
    NodeView<const float> joined(const int side) const { return joined_nodes[side].view(); }
    /// @}

    /// It is 1 where is_smooth().
    NodeView<const std::uint8_t> smooth_nodes() const { return water.view(); }

  private:
    /// One byte for each of eight nodes.
    using Word = std::uint64_t;
    static constexpr int word_size = sizeof(Word);

    /// The nodes from @p first on. Whatever lies beyond the halo counts as water.
    Word word(int first, int j) const;
    bool has_water(int first, int j) const;
    bool has_only_water_around(int first, int j) const;
    int whole_stencil_length(int side, int i, int j) const;

    /// How many nodes follow towards @p side before land. Nothing if the stencil meets none.
    std::optional<int> clearance_from_land(int side, int i, int j) const;
    double slope_share(int d, int i, int j) const;
    /// Also sets the shares of slopes. Only land must have been left out so far, if there is any.
    void allocate_coast();

    /// The coast::clearance of each of the nodes from @p first on, if it is water.
    Word clearances(int side, int first, int j) const;

    /// Returns whether any node of the chunk has a stencil that is cut short, or is not water.
    bool set_coast(int first, int j);
    Path find_path(int first, int j);
    void update(const std::vector<bool> &is_stale);
    void join_strips();

    std::size_t chunk_number(const int first, const int j) const
    {
      return static_cast<std::size_t>(j) * chunks_in_row + first / chunk;
    }

    const grid::Patch &patch;
    int chunk;
    int chunks_in_row;
    bool is_rebuilt = false;
    NodeArray<std::uint8_t> water;
    std::vector<Path> paths;

    std::vector<Strip> all_strips;
    std::vector<int> first_strip_of_row;
    /// These are null as long as all nodes have been water.
    NodeArray<float> beside_land;
    std::array<NodeArray<float>, mesh::n_sides> joined_nodes;
  };
}
