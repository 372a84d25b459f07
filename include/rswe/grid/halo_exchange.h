#pragma once

#include <rswe/base/parallel.h>
#include <rswe/grid/grid.h>

namespace rswe::grid
{
  /// Brings the values of any field from the neighbouring tiles, on this rank or another. It is made for
  /// `Real`, `double` and `std::uint8_t`.
  template <typename T>
  class HaloExchange
  {
  public:
    /// It fills halos to the @p width. With @p twins it also fetches the values beyond interfaces.
    HaloExchange(const Grid &grid, int n_components, int width, bool twins);

    /// Collective. There is one array for each patch, with room for its halo. The halo's
    /// corners are not filled.
    void operator()(const std::vector<NodeView<T>> &arrays);

    /// What the other block has at the nodes of an interface, as row 0. It is zero where that has no patch.
    NodeView<const T> twins(const std::size_t patch, const int side) const
    {
      return twin_lines[patch][side].view();
    }

  private:
    /// A link with its place in the message that carries it, if it comes from another rank or goes to one.
    struct Copy
    {
      Link link;
      int peer;
      std::size_t offset;
    };

    /// Calls `visit(i, j)` for the nodes of the other tile that a link brings, in the order
    /// in which we store them.
    template <typename Visit>
    void for_each_source(const Link &link, const Visit &visit) const;

    /// Where a link's nodes go in our array, or in our line of twins.
    Box destination(const Link &link) const;

    void receive(const Copy &copy, const std::vector<NodeView<T>> &arrays);

    const Grid &grid;
    int n_components;
    int width;
    std::vector<Copy> sends;
    /// For each patch.
    std::vector<std::vector<Copy>> receives;
    std::vector<std::array<NodeArray<T>, mesh::n_sides>> twin_lines;
    /// By the other rank.
    std::map<int, std::vector<Plain<T>>> outgoing;
    std::map<int, std::vector<Plain<T>>> incoming;
    parallel::Transfers transfers;
    bool has_receives = false;
  };
}
