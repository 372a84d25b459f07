#pragma once

#include <rswe/equations/front_flux.h>
#include <rswe/grid/patch.h>
#include <rswe/kernel/fronts.h>

namespace rswe::stepping
{
  /**
   * The finite volumes of one patch for one step. It lists the chunks near fronts, and keeps the arrays that
   * kernel/band.h describes.
   *
   * A smooth node whose stencil would have reached a front is a *margin*. Fronts and margins together are the
   * *cells*.
   */
  class FrontBand
  {
  public:
    using Vector = equations::Vector<double>;

    /// @p constants has the numbers and the arrays of the patch.
    FrontBand(const grid::Patch &patch, const kernel::BandView &constants, bool is_forced);

    /// Lists the chunks anew. The nodes in @p on_edges are margins or fronts whatever lies around them.
    void rebuild(const std::vector<std::array<int, 2>> &on_edges);

    const kernel::BandView &view() const { return arrays; }
    bool is_empty() const { return chunks.size() <= 2; }

    struct Node
    {
      int i;
      int j;
      int place;
    };

    /// The place is 0 if the band lacks the node.
    Node node(int i, int j) const;

    /// kernel::band_cell::is_front, is_margin, or zero.
    int kind(const Node &node) const
    {
      return static_cast<int>(cells(kernel::band_cell::kind, node.place, 0));
    }

    /// Calls `visit(node)` for each cell of the @p wanted kind, row by row.
    template <typename Visit>
    void for_each_cell(const int wanted, const Visit &visit) const
    {
      for (int place = chunk; place < chunk * (arrays.n_chunks - 1); ++place)
        if (const kernel::BandChunk &nodes = chunks[place / chunk]; kind({0, 0, place}) == wanted)
          visit(Node{nodes.first + place % chunk, nodes.j, place});
    }

    /// The neighbour of a cell. It is in the band if the face between them has an area.
    Node beyond(const Node &cell, int side) const;

    /// @name The face on a side of a cell, unless that lies on the edge of the block
    /// @{
    /// It is zero unless the face is open and has a front on either side.
    double length(const Node &cell, const int side) const
    {
      return face(kernel::band_face::length, cell, side);
    }
    /// The volume that it lets out in a second, by the fluxes that were found last.
    double outflow(const Node &cell, int side) const;
    /// The same for the pairs between two smooth nodes.
    double outflow_by_pairs(const Node &cell, int side) const;
    /// @}

    /// What the last fluxes were found from.
    equations::Column<double> column(const Node &node) const;
    double depth(const Node &node) const { return columns(kernel::band_column::depth, node.place, 0); }

  private:
    double face(int component, const Node &cell, int side) const;

    void make_rules(int d);
    /// How far from the node with this @p index along direction @p d its faces and pairs read.
    int reach_of(int d, int index) const;
    void mark_around(int first, int last, int j);
    void mark_around_fronts();
    void list_marked();
    void make_room();

    /// The number in the band of the chunk with the node (i, j), which may lie in the halo.
    int &number_of(int i, int j) { return numbers[extent.index(round_down(i, chunk) / chunk, j)]; }

    const grid::Patch &patch;
    int chunk;
    bool is_forced;
    kernel::BandView arrays;

    /// The chunks of the patch with its halo, and the number of each in the band.
    Box extent;
    std::vector<int> numbers;
    std::vector<kernel::BandChunk> chunks;

    /// How many chunks the arrays have room for.
    int capacity = 0;
    std::array<NodeArray<Real>, 2> rules, faces;
    NodeArray<Real> columns, cells, outer, forcing;
  };
}
