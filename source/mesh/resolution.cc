#include <rswe/base/text.h>
#include <rswe/mesh/resolution.h>

#include <boost/pending/disjoint_sets.hpp>

namespace rswe::mesh
{
  namespace
  {
    /// The length of the longest of the block's two edges and its midline along direction @p d.
    double extent(const Block &block, const int d)
    {
      constexpr int segments = 16;
      std::array<std::vector<double>, 2> parameters;
      for (int i = 0; i <= segments; ++i)
        parameters[d].push_back(static_cast<double>(i) / segments);

      double longest = 0;
      for (const double across : {0., 0.5, 1.})
      {
        parameters[1 - d] = {across};
        const std::vector<Vec3> line = block.chart->positions(parameters[0], parameters[1]);
        double length = 0;
        for (int i = 0; i < segments; ++i)
          length += norm(line[i + 1] - line[i]);
        longest = std::max(longest, length);
      }
      return longest;
    }

    int minimum_nodes(const Domain &domain, const Block &block, const int d)
    {
      return sbp::Derivative::minimum_size(domain.order, block.periodic[d]) + (block.periodic[d] ? 1 : 0);
    }

    int nodes_wanted(const Domain &domain, const Block &block, const int d, const Resolution &resolution)
    {
      const int minimum = minimum_nodes(domain, block, d);
      if (resolution.spacing)
      {
        const double intervals = std::ceil(extent(block, d) / *resolution.spacing * (1 - 1e-9));
        return static_cast<int>(std::clamp<double>(intervals + 1, minimum, 1e9));
      }
      if (resolution.nodes[d] < minimum)
        throw InputError(resolution.origin,
                         concat("order ", domain.order, " needs at least ", minimum, " nodes along ", "qr"[d],
                                ", not ", resolution.nodes[d]),
                         "Raise `Nodes`, or lower `Discretization/Order`.");
      return resolution.nodes[d];
    }
  }

  void set_block_sizes(Domain &domain, const Resolution &resolution)
  {
    // Direction d of block b is item 2b + d. A chain is a set of items that must have the same size.
    const std::size_t n_items = 2 * domain.blocks.size();
    boost::disjoint_sets_with_storage<> chains(n_items);
    for (std::size_t b = 0; b < domain.blocks.size(); ++b)
      for (int s = 0; s < n_sides; ++s)
        if (const Side &side = domain.blocks[b].sides[s]; side.is_interface())
          chains.union_set(2 * b + edge_direction(s),
                           2 * std::size_t(side.neighbor) + edge_direction(side.neighbor_side));

    std::vector<int> chain_nodes(n_items, 0);
    for (std::size_t item = 0; item < n_items; ++item)
    {
      const int wanted =
        nodes_wanted(domain, domain.blocks[item / 2], static_cast<int>(item % 2), resolution);
      int &nodes = chain_nodes[chains.find_set(item)];
      if (!resolution.spacing && nodes != 0 && nodes != wanted)
        throw InputError(resolution.origin,
                         concat("cell ", domain.blocks[item / 2].number,
                                " meets a neighbour's q with its r, so the two counts cannot differ"),
                         "Give one number, or set `Spacing` instead.");
      nodes = std::max(nodes, wanted);
    }

    for (std::size_t item = 0; item < n_items; ++item)
    {
      Block &block = domain.blocks[item / 2];
      block.size[item % 2] = chain_nodes[chains.find_set(item)] - (block.periodic[item % 2] ? 1 : 0);
    }
  }
}
