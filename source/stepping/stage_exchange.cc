#include <rswe/base/dual.h>
#include <rswe/equations/components.h>
#include <rswe/stepping/stage_exchange.h>

#include <algorithm>

namespace rswe::stepping
{
  namespace
  {
    Box line_along(const grid::Tile &tile, const int side)
    {
      return {{0, 0}, {tile.box.size[mesh::edge_direction(side)], 1}};
    }

    /// Calls `visit(value, place)` for all of @p box. The places in the buffer run along the rows.
    template <typename Number, typename Visit>
    void for_each_value(const NodeView<Number> &array, const Box &box, const bool reversed,
                        const Visit &visit)
    {
      constexpr int chunk =
        chunk_of(std::is_same_v<const Number, const float> ? Precision::floats : Precision::doubles);
      RSWE_ASSERT(chunk == chunk_of(array.precision));
      const std::ptrdiff_t length = box.size[0], count = array.n_components;
      for (int first = box.first[0], end = 0; first < box.end(0); first = end)
      {
        end = std::min(round_down(first, chunk) + chunk, box.end(0));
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
  StageExchange<Number>::StageExchange(const grid::Grid &grid)
    : grid(grid),
      halo_width(
        sbp::halo_width(grid.problem.domain.order, grid.dissipation > 0 || grid.problem.has_flooding())),
      received_lines(grid.patches.size()),
      sends(grid.patches.size()),
      receives(grid.patches.size())
  {
    for (auto &set : side_lines)
      set.resize(grid.patches.size());
    parallel::agree(
      [&]
      {
        for (std::size_t p = 0; p < grid.patches.size(); ++p)
          allocate_lines(p);
      });

    // All ranks go through the links in the same order, and so agree on their places in the buffers.
    for (const grid::Link &link : grid.layout.links())
      add_link(link);

    for (auto &[peer, buffer] : buffers)
      for (int set = 0; set < 2; ++set)
      {
        buffer.outgoing[set].resize(buffer.outgoing_size);
        buffer.incoming[set].resize(peer == parallel::rank() ? 0 : buffer.incoming_size);
      }
  }

  template <typename Number>
  int StageExchange<Number>::n_components(const int tile, const int side) const
  {
    const int count = equations::n_unknowns(grid.problem.system());
    if (side == in_state)
      return count;
    if (grid.layout.neighbor(tile, side) >= 0)
      return count * halo_width;
    return grid.problem.is_thermal() ? int(thermal_trace::count) : trace::count;
  }

  template <typename Number>
  void StageExchange<Number>::allocate_lines(const std::size_t patch)
  {
    const grid::Patch &own = *grid.patches[patch];
    const auto has_line = [&](const int side)
    { return own.interfaces[side] || (mesh::normal_direction(side) == 0 && own.has_halo(side)); };
    const auto make_line = [&](const int side)
    {
      return storage
        .emplace_back(n_components(own.tile_index, side), line_along(own.tile, side), own.precision())
        .view();
    };

    // The lines that a stage reads together lie together.
    for (int set = 0; set < 2; ++set)
      for (int side = 0; side < mesh::n_sides; ++side)
        if (has_line(side))
          side_lines[set][patch].shown[side] = side_lines[1 - set][patch].renewed[side] = make_line(side);
    for (int side = 0; side < mesh::n_sides; ++side)
      if (has_line(side))
        side_lines[0][patch].beyond[side] = side_lines[1][patch].beyond[side] = received_lines[patch][side] =
          make_line(side);

    // The far side starts as land. A neighbour that has water overwrites that.
    for (int side = 0; side < mesh::n_sides; ++side)
      if (own.interfaces[side])
        line_along(own.tile, side)
          .for_each([&](const int n, int /*row*/)
                    { received_lines[patch][side].set(trace::rest_depth, n, 0, trace::land); });
  }

  template <typename Number>
  void StageExchange<Number>::add_link(const grid::Link &link)
  {
    const grid::Tile &receiver = grid.layout.tiles[link.ours.tile],
                     &sender = grid.layout.tiles[link.theirs.tile];
    Copy from = {link.theirs.side, {{link.theirs.first, 0}, {link.n_nodes, 1}}, false, receiver.owner};
    Copy to = {link.ours.side, {{link.ours.first, 0}, {link.n_nodes, 1}}, link.reversed, sender.owner};
    const bool is_whole_line = link.n_nodes == line_along(receiver, to.side).size[0] &&
                               link.n_nodes == line_along(sender, from.side).size[0];
    // A halo along r takes whole rows of the state.
    if (!link.is_interface && mesh::normal_direction(to.side) == 1)
    {
      to.box.first[1] = mesh::is_upper(to.side) ? receiver.box.size[1] : -halo_width;
      from.box.first[1] = mesh::is_upper(to.side) ? 0 : sender.box.size[1] - halo_width;
      from.box.size[1] = to.box.size[1] = halo_width;
      from.side = to.side = in_state;
    }

    const bool we_send = sender.owner == parallel::rank(), we_receive = receiver.owner == parallel::rank();
    // A neighbour on this rank with a matching line is read in place.
    if (we_send && we_receive && to.side != in_state && is_whole_line && !link.reversed)
    {
      for (auto &set : side_lines)
        set[grid.local_index[link.ours.tile]].beyond[to.side] =
          set[grid.local_index[link.theirs.tile]].shown[from.side];
      return;
    }

    const std::size_t size = n_components(link.theirs.tile, from.side) * from.box.n_nodes();
    if (we_send)
    {
      from.offset = buffers[from.peer].outgoing_size;
      buffers[from.peer].outgoing_size += size;
      sends[grid.local_index[link.theirs.tile]].push_back(from);
    }
    if (we_receive)
    {
      to.offset = buffers[to.peer].incoming_size;
      buffers[to.peer].incoming_size += size;
      receives[grid.local_index[link.ours.tile]].push_back(to);
    }
  }

  template <typename Number>
  bool StageExchange<Number>::sends_to_other_ranks(const std::size_t patch) const
  {
    return std::any_of(sends[patch].begin(), sends[patch].end(),
                       [](const Copy &copy) { return copy.peer != parallel::rank(); });
  }

  template <typename Number>
  void StageExchange<Number>::write_buffers(const std::size_t patch, const NodeView<const Number> &state)
  {
    for (const Copy &copy : sends[patch])
    {
      Plain<Number> *const buffer = &buffers.at(copy.peer).outgoing[1 - current][copy.offset];
      with_values(copy.side == in_state ? state : side_lines[1 - current][patch].shown[copy.side],
                  [&](const auto &values)
                  {
                    for_each_value(values, copy.box, false,
                                   [=](const auto &value, const std::ptrdiff_t place)
                                   { buffer[place] = value; });
                  });
    }
  }

  template <typename Number>
  void StageExchange<Number>::start()
  {
    for (auto &[peer, buffer] : buffers)
      if (peer != parallel::rank())
      {
        transfers.receive(peer, buffer.incoming[1 - current].data(),
                          buffer.incoming_size * sizeof(Plain<Number>));
        transfers.send(peer, buffer.outgoing[1 - current].data(),
                       buffer.outgoing_size * sizeof(Plain<Number>));
      }
  }

  template <typename Number>
  void StageExchange<Number>::finish()
  {
    transfers.wait();
    current = 1 - current;
  }

  template <typename Number>
  void StageExchange<Number>::read_buffers(const std::size_t patch, const NodeView<Number> &state) const
  {
    for (const Copy &copy : receives[patch])
    {
      const Buffers &sets = buffers.at(copy.peer);
      const Plain<Number> *const buffer =
        &(copy.peer == parallel::rank() ? sets.outgoing : sets.incoming)[current][copy.offset];
      with_values(copy.side == in_state ? state : received_lines[patch][copy.side],
                  [&](const auto &values)
                  {
                    for_each_value(values, copy.box, copy.reversed,
                                   [=](auto &value, const std::ptrdiff_t place) { value = buffer[place]; });
                  });
    }
  }

  template <typename Number>
  void StageExchange<Number>::read_columns(const std::size_t patch, const NodeView<Number> &state) const
  {
    const grid::Patch &own = *grid.patches[patch];
    const auto count = static_cast<int>(state.n_components);
    for (int side = 0; side < 2; ++side)
    {
      const NodeView<const Number> &line = lines(patch).beyond[side];
      const int first = side == 0 ? -halo_width : own.inner.size[0],
                n_rows = own.has_halo(side) ? own.inner.size[1] : 0;
      for (int j = 0; j < n_rows; ++j)
        for (int k = 0; k < halo_width; ++k)
          for (int c = 0; c < count; ++c)
            state.set(c, first + k, j, line(count * k + c, j, 0));
    }
  }

  template class StageExchange<Real>;
  template class StageExchange<Dual>;
}
