#pragma once

#include <rswe/base/node_array.h>
#include <rswe/problem/problem.h>

namespace rswe::grid
{
  /// A rectangle of nodes of a block. Every rank knows all tiles, and has a Patch for those that it owns.
  struct Tile
  {
    int block = 0;
    Box box;
    /// The rank that has its patch, or -1 if it is all land.
    int owner = 0;
  };

  /// A stretch of a tile's side, and the tile that lies beyond it.
  struct Link
  {
    /// Where the stretch lies on one of the two tiles. Its nodes count along the side, from the tile's first.
    struct End
    {
      int tile;
      int side;
      int first;
    };

    End ours;
    End theirs;
    int n_nodes;
    /// Across an interface both tiles have the nodes of the stretch.
    /// Otherwise the other tile's nodes fill our halo.
    bool is_interface;
    /// Whether the other tile counts the nodes from the other end.
    bool reversed;
  };

  /// How the blocks are cut into tiles.
  class Layout
  {
  public:
    /// Enough nodes for a halo or a closure of any order.
    static constexpr int smallest_tile = 16;

    /// The most nodes along q and r that a tile has.
    static std::array<int, 2> largest_tile(const Settings &settings);

    /// Unless the settings give a size, it makes enough tiles to keep @p workers busy.
    Layout(const Problem &problem, unsigned int workers);

    std::vector<Tile> tiles;

    int tile_at(int block, int i, int j) const;

    /// The tile across @p side within the same block, or -1 at the block's edge.
    int neighbor(int tile, int side) const;

    /// The links of all tiles with water, in an order that is the same on every rank.
    std::vector<Link> links() const;

  private:
    struct Cuts
    {
      int first_tile;
      /// The first index of each tile, and the block's size.
      std::array<std::vector<int>, 2> at;
    };

    void cut(const std::array<int, 2> &size);
    std::vector<int> tiles_along(int block, int side) const;
    void add_interface_links(int tile, int side, std::vector<Link> &found) const;

    const mesh::Domain &domain;
    int chunk;
    std::vector<Cuts> cuts;
  };

  /// Shares the tiles among @p n_ranks by their @p weights, keeping neighbours together.
  /// Weightless ones get no owner.
  void partition(const mesh::Domain &domain, std::vector<Tile> &tiles, const std::vector<double> &weights,
                 int n_ranks);

  /**
   * The same from each tile's active nodes @p below_sea and @p above_sea. Nobody knows beforehand where the
   * water will go, so each rank gets an even share of the open sea, of the shore, and of the dry ground.
   */
  void partition_sea_and_shore(const mesh::Domain &domain, std::vector<Tile> &tiles,
                               const std::vector<double> &below_sea, const std::vector<double> &above_sea,
                               int n_ranks);
}
