#include <rswe/base/dual.h>
#include <rswe/scheme/exchange.h>

#include <algorithm>

namespace rswe::scheme
{
  namespace
  {
    constexpr int whole_state = -1;

    int halo_width(const Grid &grid)
    {
      return sbp::halo_width(grid.problem.domain.order, grid.dissipation > 0);
    }

    /// Of what a tile shows at @p side.
    int n_components(const Grid &grid, const int tile, const int side)
    {
      if (side == whole_state)
        return kernel::unknown::count;
      return grid.layout.neighbor(tile, side) >= 0 ? kernel::unknown::count * halo_width(grid)
                                                   : kernel::trace::count;
    }

    Box line_along(const Tile &tile, const int side)
    {
      return {{0, 0}, {tile.box.size[mesh::edge_direction(side)], 1}};
    }

    /// Calls `visit(value, place)` for all of @p box. The places in the buffer run along the rows.
    template <typename Number, typename Visit>
    void for_each_value(const NodeView<Number> &array, const Box &box, const bool reversed,
                        const Visit &visit)
    {
      const std::ptrdiff_t length = box.size[0], count = array.n_components;
      for (int first = box.first[0], end = 0; first < box.end(0); first = end)
      {
        end = std::min(round_down_to_chunk(first) + chunk, box.end(0));
        Number *row = &array(0, first, box.first[1]);
        std::ptrdiff_t place = reversed ? box.end(0) - 1 - first : first - box.first[0];
        for (int j = 0; j < box.size[1]; ++j, row += array.row_stride)
          for (std::ptrdiff_t c = 0; c < count; ++c, place += length)
            if (end - first == chunk && !reversed)
#pragma omp simd
              for (int i = 0; i < chunk; ++i)
                visit(row[c * chunk + i], place + i);
            else
              for (int i = 0; i < end - first; ++i)
                visit(row[c * chunk + i], reversed ? place - i : place + i);
      }
    }
  }

  template <typename Number>
  Exchange<Number>::Exchange(const Grid &grid) : sends(grid.patches.size()), receives(grid.patches.size())
  {
    for (auto &set : side_lines)
      set.resize(grid.patches.size());
    parallel::agree(
      [&]
      {
        for (std::size_t p = 0; p < grid.patches.size(); ++p)
          allocate_lines(grid, p);
      });

    // All ranks go through the links in the same order, and so agree on their places in the buffers.
    for (int tile = 0; tile < static_cast<int>(grid.layout.tiles.size()); ++tile)
      for (int side = 0; side < mesh::n_sides; ++side)
        if (const int neighbor = grid.layout.neighbor(tile, side); neighbor >= 0)
          link_halo(grid, tile, side, neighbor);
        else
          link_interface(grid, tile, side);

    for (auto &[peer, buffer] : buffers)
      for (int set = 0; set < 2; ++set)
      {
        buffer.outgoing[set].resize(buffer.outgoing_size);
        buffer.incoming[set].resize(peer == parallel::rank() ? 0 : buffer.incoming_size);
      }
  }

  template <typename Number>
  void Exchange<Number>::allocate_lines(const Grid &grid, const std::size_t patch)
  {
    const Patch &own = *grid.patches[patch];
    const auto has_line = [&](const int side)
    {
      return own.frames[side] ||
             (mesh::normal_direction(side) == 0 && grid.layout.neighbor(own.tile_index, side) >= 0);
    };
    const auto make_line = [&](const int side) -> NodeView<Number>
    { return storage.emplace_back(n_components(grid, own.tile_index, side), line_along(own.tile, side)); };
    // The lines that a stage reads together lie together.
    for (int set = 0; set < 2; ++set)
      for (int side = 0; side < mesh::n_sides; ++side)
        if (has_line(side))
          side_lines[set][patch].shown[side] = side_lines[1 - set][patch].renewed[side] = make_line(side);
    for (int side = 0; side < mesh::n_sides; ++side)
      if (has_line(side))
        side_lines[0][patch].beyond[side] = side_lines[1][patch].beyond[side] = make_line(side);
  }

  template <typename Number>
  void Exchange<Number>::link_halo(const Grid &grid, const int tile, const int side, const int neighbor)
  {
    if (mesh::normal_direction(side) == 0)
    {
      const Box line = line_along(grid.layout.tiles[tile], side);
      return add_link(grid, neighbor, {1 - side, line, false, 0, 0}, tile, {side, line, false, 0, 0});
    }
    const Box &box = grid.layout.tiles[tile].box;
    const int width = halo_width(grid);
    Box to = {{0, 0}, {box.size[0], width}}, from = to;
    to.first[1] = mesh::is_upper(side) ? box.size[1] : -width;
    from.first[1] = mesh::is_upper(side) ? 0 : grid.layout.tiles[neighbor].box.size[1] - width;
    add_link(grid, neighbor, {whole_state, from, false, 0, 0}, tile, {whole_state, to, false, 0, 0});
  }

  template <typename Number>
  void Exchange<Number>::link_interface(const Grid &grid, const int tile, const int side)
  {
    const Tile &ours = grid.layout.tiles[tile];
    const mesh::Block &block = grid.problem.domain.blocks[ours.block];
    const mesh::Side &joint = block.sides[side];
    if (!joint.is_interface())
      return;

    const int d = mesh::edge_direction(side), their_d = mesh::edge_direction(joint.neighbor_side);
    for (const int neighbor : grid.layout.tiles_along(joint.neighbor, joint.neighbor_side))
    {
      // The neighbour's stretch of the edge, in our block's indices.
      const Box &theirs = grid.layout.tiles[neighbor].box;
      const int their_first = joint.reversed ? block.size[d] - theirs.end(their_d) : theirs.first[their_d];
      const int their_end = their_first + theirs.size[their_d];
      const int first = std::max(their_first, ours.box.first[d]), end = std::min(their_end, ours.box.end(d));
      if (first >= end)
        continue;
      const Box from = {{joint.reversed ? their_end - end : first - their_first, 0}, {end - first, 1}};
      const Box to = {{first - ours.box.first[d], 0}, {end - first, 1}};
      add_link(grid, neighbor, {joint.neighbor_side, from, false, 0, 0}, tile,
               {side, to, joint.reversed, 0, 0});
    }
  }

  template <typename Number>
  void Exchange<Number>::add_link(const Grid &grid, const int sender, Link from, const int receiver, Link to)
  {
    from.peer = grid.layout.tiles[receiver].owner;
    to.peer = grid.layout.tiles[sender].owner;
    if (from.peer < 0 || to.peer < 0)
      return;
    const bool we_send = to.peer == parallel::rank(), we_receive = from.peer == parallel::rank();
    const auto is_whole_line = [&](const int tile, const Link &link)
    {
      return link.side != whole_state &&
             link.box.size[0] == line_along(grid.layout.tiles[tile], link.side).size[0];
    };
    if (we_send && we_receive && is_whole_line(sender, from) && is_whole_line(receiver, to) && !to.reversed)
    {
      // The receiver can read the sender's own line.
      for (auto &set : side_lines)
        set[grid.local_index[receiver]].beyond[to.side] = set[grid.local_index[sender]].shown[from.side];
      return;
    }

    const std::size_t size = n_components(grid, sender, from.side) * from.box.n_nodes();
    if (we_send)
    {
      from.offset = buffers[from.peer].outgoing_size;
      buffers[from.peer].outgoing_size += size;
      sends[grid.local_index[sender]].push_back(from);
    }
    if (we_receive)
    {
      to.offset = buffers[to.peer].incoming_size;
      buffers[to.peer].incoming_size += size;
      receives[grid.local_index[receiver]].push_back(to);
    }
  }

  template <typename Number>
  bool Exchange<Number>::sends_to_other_ranks(const std::size_t patch) const
  {
    return std::any_of(sends[patch].begin(), sends[patch].end(),
                       [](const Link &link) { return link.peer != parallel::rank(); });
  }

  template <typename Number>
  void Exchange<Number>::pack(const std::size_t patch, const NodeView<Number> &state)
  {
    for (const Link &link : sends[patch])
    {
      Number *const buffer = &buffers.at(link.peer).outgoing[1 - current][link.offset];
      for_each_value<Number>(link.side == whole_state ? state : lines(patch).renewed[link.side], link.box,
                             false,
                             [=](const Number &value, const std::ptrdiff_t place) { buffer[place] = value; });
    }
  }

  template <typename Number>
  void Exchange<Number>::start()
  {
    for (auto &[peer, buffer] : buffers)
      if (peer != parallel::rank())
      {
        transfers.receive(peer, buffer.incoming[1 - current].data(), buffer.incoming_size * sizeof(Number));
        transfers.send(peer, buffer.outgoing[1 - current].data(), buffer.outgoing_size * sizeof(Number));
      }
  }

  template <typename Number>
  void Exchange<Number>::finish()
  {
    transfers.wait();
    current = 1 - current;
  }

  template <typename Number>
  void Exchange<Number>::unpack(const std::size_t patch, const NodeView<Number> &state) const
  {
    for (const Link &link : receives[patch])
    {
      const Buffers &sets = buffers.at(link.peer);
      const Number *const buffer =
        &(link.peer == parallel::rank() ? sets.outgoing : sets.incoming)[current][link.offset];
      for_each_value<Number>(link.side == whole_state ? state : lines(patch).beyond[link.side], link.box,
                             link.reversed,
                             [=](Number &value, const std::ptrdiff_t place) { value = buffer[place]; });
    }
  }

  template class Exchange<double>;
  template class Exchange<Dual>;
}
