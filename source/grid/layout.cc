#include <rswe/base/parallel.h>
#include <rswe/grid/layout.h>
#include <rswe/sbp/paths.h>

#include <algorithm>

namespace rswe::grid
{
  namespace
  {
    /// Cuts a line into nearly equal pieces, at multiples of @p grain.
    std::vector<int> cut_line(const int size, const int longest, const int grain)
    {
      const int grains = (size + grain - 1) / grain, most = longest / grain;
      int pieces = (grains + most - 1) / most;
      // The last piece may lack most of a grain.
      pieces = std::clamp(size / (Layout::smallest_tile + grain - 1), 1, pieces);
      std::vector<int> at(pieces + 1, size);
      for (int p = 0; p < pieces; ++p)
        at[p] = grain * static_cast<int>(static_cast<long>(grains) * p / pieces);
      return at;
    }
  }

  std::array<int, 2> Layout::largest_tile(const Settings &settings)
  {
    constexpr int tallest = 256;
    return settings.patch_size[0] > 0 ? settings.patch_size
                                      : std::array{widest_patch(settings.precision), tallest};
  }

  Layout::Layout(const Problem &problem, const unsigned int workers)
    : domain(problem.domain), chunk(chunk_of(problem.precision()))
  {
    if (problem.settings.patch_size[0] > 0)
    {
      cut(problem.settings.patch_size);
      return;
    }

    // Wide tiles have long streams and few halo columns, so the height gives way first.
    constexpr int lowest = 24, narrowest = 64;
    // Land makes tiles unequal, and it takes more of them to share the work evenly. Threads
    // need a spare to take over.
    const bool has_threads = workers > static_cast<unsigned int>(parallel::n_ranks());
    const std::size_t wanted = workers == 1 ? 1
                                            : (problem.bathymetry->is_measured() || problem.has_flooding() ? 4
                                               : has_threads                                               ? 2
                                                             : 1) *
                                                workers;
    std::array<int, 2> size = largest_tile(problem.settings);
    cut(size);
    while (size[1] > lowest &&
           (tiles.size() < wanted || (tiles.size() < 4 * wanted && tiles.size() % workers != 0)))
    {
      size[1] -= 2;
      cut(size);
    }
    while (size[0] > narrowest && tiles.size() < workers)
    {
      size[0] /= 2;
      cut(size);
    }
  }

  void Layout::cut(const std::array<int, 2> &size)
  {
    tiles.clear();
    cuts.clear();
    for (const mesh::Block &block : domain.blocks)
    {
      // A chunk of nodes must hold the same nodes for every cut, because it picks one
      // path through the kernel.
      const std::vector<int> q = cut_line(block.size[0], size[0], chunk),
                             r = cut_line(block.size[1], size[1], 1);
      const int number = static_cast<int>(cuts.size());
      cuts.push_back({static_cast<int>(tiles.size()), {q, r}});
      for (std::size_t b = 0; b + 1 < r.size(); ++b)
        for (std::size_t a = 0; a + 1 < q.size(); ++a)
          tiles.push_back({number, {{q[a], r[b]}, {q[a + 1] - q[a], r[b + 1] - r[b]}}});
    }
  }

  int Layout::tile_at(const int block, const int i, const int j) const
  {
    const auto &[first_tile, at] = cuts[block];
    const auto piece = [](const std::vector<int> &line, const int index)
    { return static_cast<int>(std::upper_bound(line.begin(), line.end(), index) - line.begin()) - 1; };
    return first_tile + piece(at[1], j) * static_cast<int>(at[0].size() - 1) + piece(at[0], i);
  }

  int Layout::neighbor(const int tile, const int side) const
  {
    const auto &[number, box, owner] = tiles[tile];
    const mesh::Block &block = domain.blocks[number];
    const int d = mesh::normal_direction(side);
    std::array<int, 2> node = {box.first[0], box.first[1]};
    node[d] = mesh::is_upper(side) ? box.end(d) : box.first[d] - 1;
    if (!block.periodic[d] && (node[d] < 0 || node[d] == block.size[d]))
      return -1;
    node[d] = (node[d] + block.size[d]) % block.size[d];
    return tile_at(number, node[0], node[1]);
  }

  std::vector<int> Layout::tiles_along(const int block, const int side) const
  {
    const int d = mesh::normal_direction(side);
    std::array<int, 2> node = {};
    node[d] = mesh::is_upper(side) ? domain.blocks[block].size[d] - 1 : 0;
    std::vector<int> found;
    const std::vector<int> &along = cuts[block].at[1 - d];
    for (std::size_t piece = 0; piece + 1 < along.size(); ++piece)
    {
      node[1 - d] = along[piece];
      found.push_back(tile_at(block, node[0], node[1]));
    }
    return found;
  }

  std::vector<Link> Layout::links() const
  {
    std::vector<Link> found;
    for (int tile = 0; tile < static_cast<int>(tiles.size()); ++tile)
      for (int side = 0; side < mesh::n_sides; ++side)
        if (const int other = neighbor(tile, side); other >= 0)
          found.push_back({{tile, side, 0},
                           {other, side ^ 1, 0},
                           tiles[tile].box.size[mesh::edge_direction(side)],
                           false,
                           false});
        else
          add_interface_links(tile, side, found);

    const auto meets_land = [&](const Link &link)
    { return tiles[link.ours.tile].owner < 0 || tiles[link.theirs.tile].owner < 0; };
    found.erase(std::remove_if(found.begin(), found.end(), meets_land), found.end());
    return found;
  }

  void Layout::add_interface_links(const int tile, const int side, std::vector<Link> &found) const
  {
    const Box &ours = tiles[tile].box;
    const mesh::Block &block = domain.blocks[tiles[tile].block];
    const mesh::Side &joint = block.sides[side];
    if (!joint.is_interface())
      return;

    const int d = mesh::edge_direction(side), their_d = mesh::edge_direction(joint.neighbor_side);
    for (const int other : tiles_along(joint.neighbor, joint.neighbor_side))
    {
      // These are the other tile's nodes on the edge, and those that both have, in our block's indices.
      const Box &theirs = tiles[other].box;
      const int their_first = joint.reversed ? block.size[d] - theirs.end(their_d) : theirs.first[their_d];
      const int their_end = their_first + theirs.size[their_d];
      const int first = std::max(their_first, ours.first[d]), end = std::min(their_end, ours.end(d));
      if (first < end)
        found.push_back({{tile, side, first - ours.first[d]},
                         {other, joint.neighbor_side, joint.reversed ? their_end - end : first - their_first},
                         end - first,
                         true,
                         joint.reversed});
    }
  }
}
