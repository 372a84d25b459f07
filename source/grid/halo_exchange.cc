#include <rswe/grid/halo_exchange.h>

namespace rswe::grid
{
  template <typename T>
  HaloExchange<T>::HaloExchange(const Grid &grid, const int n_components, const int width, const bool twins)
    : grid(grid),
      n_components(n_components),
      width(width),
      receives(grid.patches.size()),
      twin_lines(grid.patches.size())
  {
    RSWE_ASSERT(width <= sbp::difference_order(grid.problem.domain.order));
    for (std::size_t p = 0; p < grid.patches.size() && twins; ++p)
      for (int side = 0; side < mesh::n_sides; ++side)
        if (grid.patches[p]->interfaces[side])
          twin_lines[p][side] =
            NodeArray<T>(n_components, {{0, 0}, {grid.patches[p]->inner.size[mesh::edge_direction(side)], 1}},
                         grid.problem.precision());

    const auto reserve = [&](std::vector<Plain<T>> &message, const Link &link)
    {
      const std::size_t offset = message.size();
      message.resize(offset + n_components * destination(link).n_nodes());
      return offset;
    };
    for (const Link &link : grid.layout.links())
    {
      const int receiver = grid.layout.tiles[link.ours.tile].owner,
                sender = grid.layout.tiles[link.theirs.tile].owner;
      if (link.is_interface && !twins)
        continue;
      if (receiver == parallel::rank())
      {
        receives[grid.local_index[link.ours.tile]].push_back(
          {link, sender, sender == receiver ? 0 : reserve(incoming[sender], link)});
        has_receives = true;
      }
      else if (sender == parallel::rank())
        sends.push_back({link, receiver, reserve(outgoing[receiver], link)});
    }
  }

  template <typename T>
  Box HaloExchange<T>::destination(const Link &link) const
  {
    if (link.is_interface)
      return {{link.ours.first, 0}, {link.n_nodes, 1}};
    const int d = mesh::normal_direction(link.ours.side);
    Box halo = {{0, 0}, {link.n_nodes, link.n_nodes}};
    halo.first[d] = mesh::is_upper(link.ours.side) ? grid.layout.tiles[link.ours.tile].box.size[d] : -width;
    halo.size[d] = width;
    return halo;
  }

  template <typename T>
  template <typename Visit>
  void HaloExchange<T>::for_each_source(const Link &link, const Visit &visit) const
  {
    const int d = mesh::normal_direction(link.theirs.side), depth = link.is_interface ? 1 : width;
    Box nodes = {{link.theirs.first, link.theirs.first}, {link.n_nodes, link.n_nodes}};
    nodes.first[d] =
      mesh::is_upper(link.theirs.side) ? grid.layout.tiles[link.theirs.tile].box.size[d] - depth : 0;
    nodes.size[d] = depth;

    // A reversed link is one node deep, so both indices can be mirrored.
    const auto mirrored = [&](const int e, const int index)
    { return link.reversed ? nodes.first[e] + nodes.end(e) - 1 - index : index; };
    nodes.for_each([&](const int i, const int j) { visit(mirrored(0, i), mirrored(1, j)); });
  }

  template <typename T>
  void HaloExchange<T>::receive(const Copy &copy, const std::vector<NodeView<T>> &arrays)
  {
    const Link &link = copy.link;
    const int patch = grid.local_index[link.ours.tile];
    const NodeView<T> to = link.is_interface ? twin_lines[patch][link.ours.side].view() : arrays[patch];
    const NodeView<const T> from =
      copy.peer == parallel::rank() ? arrays[grid.local_index[link.theirs.tile]] : NodeView<T>();
    const Plain<T> *message = from ? nullptr : &incoming.at(copy.peer)[copy.offset];

    const Box box = destination(link);
    int to_i = box.first[0], to_j = box.first[1];
    for_each_source(link,
                    [&](const int i, const int j)
                    {
                      for (int c = 0; c < n_components; ++c)
                        to.set(c, to_i, to_j, from ? from(c, i, j) : *message++);
                      if (++to_i == box.end(0))
                      {
                        to_i = box.first[0];
                        ++to_j;
                      }
                    });
  }

  template <typename T>
  void HaloExchange<T>::operator()(const std::vector<NodeView<T>> &arrays)
  {
    RSWE_ASSERT(arrays.size() == grid.patches.size());
    for (const Copy &copy : sends)
    {
      const NodeView<T> &from = arrays[grid.local_index[copy.link.theirs.tile]];
      Plain<T> *message = &outgoing.at(copy.peer)[copy.offset];
      for_each_source(copy.link,
                      [&](const int i, const int j)
                      {
                        for (int c = 0; c < n_components; ++c)
                          *message++ = from(c, i, j);
                      });
    }
    for (auto &[peer, message] : incoming)
      transfers.receive(peer, message.data(), message.size() * sizeof(Plain<T>));
    for (auto &[peer, message] : outgoing)
      transfers.send(peer, message.data(), message.size() * sizeof(Plain<T>));
    transfers.wait();

    // A patch reads only the others' own nodes and writes only its own halo, so all can do so at once.
    if (has_receives)
      parallel::for_each(receives.size(),
                         [&](const std::size_t p)
                         {
                           for (const Copy &copy : receives[p])
                             receive(copy, arrays);
                         });
  }

  template class HaloExchange<Real>;
  template class HaloExchange<double>;
  template class HaloExchange<std::uint8_t>;
}
