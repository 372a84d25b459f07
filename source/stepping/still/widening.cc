#include <rswe/stepping/still/widening.h>

namespace rswe::stepping
{
  Widening::Widening(const grid::Grid &grid) : grid(grid), exchange(grid, 1, 1, true)
  {
    for (const auto &patch : grid.patches)
    {
      ChunkSet &active = active_chunks.emplace_back(*patch);
      patch->for_each_active([&](const int i, const int j) { active.add(i, j); });
      marks.push_back(storage.emplace_back(1, patch->outer, patch->precision()).view());
      for (const auto &side : patch->interfaces)
        has_interfaces = has_interfaces || side;
    }
    has_interfaces = parallel::max(has_interfaces ? 1. : 0.) > 0;
  }

  /// A set that comes near an interface starts anew on the other side, whose directions may differ.
  void Widening::operator()(std::vector<ChunkSet> &sets)
  {
    if (has_interfaces)
    {
      std::vector<ChunkSet> widened = sets;
      widen_in_blocks(widened);
      parallel::for_each(sets.size(),
                         [&](const std::size_t p)
                         {
                           for (int side = 0; side < mesh::n_sides; ++side)
                             mark_side(p, side, widened[p]);
                         });
      exchange(marks);
      parallel::for_each(sets.size(), [&](const std::size_t p) { add_twins(p, sets[p]); });
    }
    widen_in_blocks(sets);
  }

  void Widening::widen_in_blocks(std::vector<ChunkSet> &sets)
  {
    parallel::for_each(sets.size(),
                       [&](const std::size_t p)
                       {
                         mark_side(p, 0, sets[p]);
                         mark_side(p, 1, sets[p]);
                       });
    exchange(marks);
    parallel::for_each(sets.size(),
                       [&](const std::size_t p)
                       {
                         widen_along_q(p, sets[p]);
                         mark_reach(p, sets[p]);
                       });
    exchange(marks);
    parallel::for_each(sets.size(), [&](const std::size_t p) { widen_along_r(p, sets[p]); });
  }

  void Widening::mark_side(const std::size_t patch, const int side, const ChunkSet &set)
  {
    grid::nodes_on_side(grid.patches[patch]->inner, side)
      .for_each([&](const int i, const int j) { marks[patch](0, i, j) = set.holds(i, j) ? 1 : 0; });
  }

  void Widening::add_twins(const std::size_t patch, ChunkSet &set) const
  {
    const grid::Patch &own = *grid.patches[patch];
    for (int side = 0; side < mesh::n_sides; ++side)
      if (own.interfaces[side])
        grid::nodes_on_side(own.inner, side)
          .for_each(
            [&, twins = exchange.twins(patch, side)](const int i, const int j)
            {
              if (twins(0, mesh::edge_direction(side) == 0 ? i : j, 0) != 0 && !own.is_land(i, j))
                set.add(i, j);
            });
  }

  void Widening::widen_along_q(const std::size_t patch, ChunkSet &set) const
  {
    const grid::Patch &own = *grid.patches[patch];
    const int width = own.inner.size[0];
    for (int j = 0; j < set.n_rows(); ++j)
    {
      set[j] = ChunkSet::with_neighbors(set[j]);
      if (own.has_halo(0) && marks[patch](0, -1, j) != 0)
        set.add(0, j);
      if (own.has_halo(1) && marks[patch](0, width, j) != 0)
        set.add(width - 1, j);
      // Land may have no patch, so it must not hand the set on along r.
      set[j] &= active_chunks[patch].row(j);
    }
  }

  void Widening::mark_reach(const std::size_t patch, const ChunkSet &set)
  {
    const grid::Patch &own = *grid.patches[patch];
    for (const int side : {2, 3})
    {
      const int edge = mesh::is_upper(side) ? set.n_rows() - 1 : 0;
      for (int first = 0; first < own.inner.size[0] && own.has_halo(side); first += set.chunk)
      {
        int depth = 0;
        while (depth < n_rows && !set.holds(first, edge - mesh::outward_sign(side) * depth))
          ++depth;
        marks[patch](0, first, edge) = static_cast<std::uint8_t>(n_rows - depth);
      }
    }
  }

  void Widening::widen_along_r(const std::size_t patch, ChunkSet &set) const
  {
    const grid::Patch &own = *grid.patches[patch];
    const ChunkSet before = set;
    for (int j = 0; j < set.n_rows(); ++j)
      set[j] = before.in_rows(j - n_rows, j + n_rows);
    for (const int side : {2, 3})
    {
      const int edge = mesh::is_upper(side) ? set.n_rows() - 1 : 0, outward = mesh::outward_sign(side);
      for (int first = 0; first < own.inner.size[0] && own.has_halo(side); first += set.chunk)
        for (int depth = 0; depth < marks[patch](0, first, edge + outward); ++depth)
          set.add(first, edge - outward * depth);
    }
    for (int j = 0; j < set.n_rows(); ++j)
      set[j] &= active_chunks[patch].row(j);
  }
}
