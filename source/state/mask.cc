#include <rswe/state/mask.h>

#include <algorithm>
#include <cstring>

namespace rswe::state
{
  namespace
  {
    constexpr std::uint64_t all_water = 0x0101010101010101;
  }

  Mask::Mask(const grid::Patch &patch)
    : patch(patch),
      chunk(chunk_of(patch.precision())),
      chunks_in_row(round_up(patch.inner.size[0], chunk) / chunk),
      water(1, patch.outer, patch.precision()),
      paths(static_cast<std::size_t>(chunks_in_row) * patch.inner.size[1])
  {
    std::fill(water.begin(), water.end(), 1);
    if (patch.land)
    {
      patch.outer.for_each([&](const int i, const int j) { water(0, i, j) = patch.is_land(i, j) ? 0 : 1; });
      beside_land = NodeArray<float>(coast::count, patch.inner, patch.precision());
    }
    update(std::vector<bool>(paths.size(), true));
  }

  void Mask::part_from_twin(const int side, const int i, const int j)
  {
    joined_nodes[side](0, mesh::edge_direction(side) == 0 ? i : j, 0) = 0;
  }

  void Mask::rebuild(const NodeView<const std::uint8_t> &left_out, const std::uint8_t bits)
  {
    is_rebuilt = true;
    std::vector<bool> is_stale(paths.size(), !beside_land);
    if (!beside_land)
      beside_land = NodeArray<float>(coast::count, patch.inner, patch.precision());

    const int order = patch.problem.domain.order;
    const int farthest = std::max(sbp::closure_reach(order), sbp::difference_order(order));
    const auto mark = [&](const int first, const int j)
    {
      if (patch.inner.contains(first, j))
        is_stale[chunk_number(first, j)] = true;
    };
    for (int j = patch.outer.first[1]; j < patch.outer.end(1); ++j)
      for (int first = round_down(patch.outer.first[0], word_size); first < patch.outer.end(0);
           first += word_size)
      {
        const Word before = word(first, j);
        // Each byte that is not zero becomes 1. Adding 0x7F to its lower seven bits carries into the eighth.
        Word out = 0, land = 0;
        std::memcpy(&out, &left_out(0, first, j), word_size);
        if (patch.land)
          std::memcpy(&land, &patch.land(0, first, j), word_size);
        out &= bits * all_water;
        const Word now = ~((((out & 0x7F * all_water) + 0x7F * all_water) | out) >> 7 | land) & all_water;
        std::memcpy(&water(0, first, j), &now, word_size);
        if (now == before)
          continue;
        mark(first - word_size, j);
        mark(first + word_size, j);
        for (int k = -farthest; k <= farthest; ++k)
          mark(first, j + k);
      }
    update(is_stale);
  }

  Mask::Word Mask::word(const int first, const int j) const
  {
    Word bytes = all_water;
    if (patch.outer.first[1] <= j && j < patch.outer.end(1) && patch.outer.first[0] < first + word_size &&
        first < patch.outer.end(0))
      std::memcpy(&bytes, &water(0, first, j), word_size);
    return bytes;
  }

  bool Mask::has_water(const int first, const int j) const
  {
    if (j >= patch.outer.end(1))
      return false;
    const std::uint8_t *const nodes = &water(0, first, j);
    const int count = std::min(chunk, patch.inner.size[0] - first);
    return count == chunk ? (word(first, j) | word(first + chunk - word_size, j)) != 0
                          : std::find(nodes, nodes + count, 1) != nodes + count;
  }

  bool Mask::has_only_water_around(const int first, const int j) const
  {
    Word all = word(first - word_size, j) & word(first + chunk, j);
    for (int k = -whole_stencil_length(2, first, j); k <= whole_stencil_length(3, first, j); ++k)
      all &= word(first, j + k) & word(first + chunk - word_size, j + k);
    return all == all_water;
  }

  int Mask::whole_stencil_length(const int side, const int i, const int j) const
  {
    const int d = mesh::normal_direction(side);
    return patch.lines[d]->stencil_lengths[d == 0 ? i : j][mesh::is_upper(side) ? 1 : 0];
  }

  int Mask::stencil_length(const int side, const int i, const int j) const
  {
    const int whole = whole_stencil_length(side, i, j);
    return beside_land ? std::min(whole, static_cast<int>(beside_land(coast::clearance + side, i, j)))
                       : whole;
  }

  template <typename Blocks>
  std::optional<int> Mask::clearance(const int side, const int i, const int j, const Blocks &blocks) const
  {
    const int sign = mesh::outward_sign(side), length = whole_stencil_length(side, i, j);
    for (int k = 1; k <= length; ++k)
      if (mesh::normal_direction(side) == 0 ? blocks(i + sign * k, j) : blocks(i, j + sign * k))
        return k - 1;
    return std::nullopt;
  }

  /// The share is omega = sum of D_ik (k - i) over the nodes k that the stencil reaches. For the whole
  /// stencil that is exactly 1, so the terms that land blocks are taken from that.
  double Mask::slope_share(const int d, const int i, const int j) const
  {
    const int widest = sbp::closure_reach(patch.problem.domain.order);
    double share = 1;
    for (const int side : {2 * d, 2 * d + 1})
      if (const std::optional<int> reached =
            clearance(side, i, j, [&](const int a, const int b) { return patch.is_land(a, b); }))
        for (int k = *reached + 1, sign = mesh::outward_sign(side); k <= widest; ++k)
          share -= patch.lines[d]->coefficients(widest + sign * k, d == 0 ? i : j, 0) * sign * k;
    return share;
  }

  bool Mask::set_coast(const int first, const int j)
  {
    // What lies beyond a node's stencil does not count, so the result does not depend on
    // how much halo there is.
    const int widest = sbp::closure_reach(patch.problem.domain.order);
    const bool is_open = has_only_water_around(first, j);
    bool is_cut = false;
    for (int i = first; i < first + chunk; ++i)
    {
      const bool is_inside = i < patch.inner.size[0], is_swept = is_inside && is_smooth(i, j),
                 may_be_cut = is_swept && !is_open;
      is_cut = is_cut || is_inside != is_swept;
      for (int side = 0; side < mesh::n_sides; ++side)
      {
        const std::optional<int> found =
          may_be_cut ? clearance(side, i, j, [&](const int a, const int b) { return !is_smooth(a, b); })
                     : std::nullopt;
        beside_land(coast::clearance + side, i, j) =
          static_cast<float>(is_swept ? found.value_or(widest) : -1);
        is_cut = is_cut || found;
      }
      for (int d = 0; d < 2; ++d)
        beside_land(coast::share_q + d, i, j) =
          may_be_cut && patch.land ? static_cast<float>(slope_share(d, i, j)) : 1;
    }
    return is_cut;
  }

  Path Mask::find_path(const int first, const int j)
  {
    const int order = patch.problem.domain.order;
    if (!has_water(first, j))
      return has_water(first, j + sbp::interior_reach(order)) ||
                 has_water(first, j + sbp::difference_order(order))
               ? Path::land
               : Path::inland;

    // In a narrow block, starting a strip costs more than the open path saves.
    const bool is_narrow = patch.problem.domain.blocks[patch.tile.block].size[0] <= 48;
    const bool q_closure =
      is_narrow || first < patch.lines[0]->central[0] || first >= patch.lines[0]->central[1];
    const bool r_closure = patch.derivatives[1].is_closure(patch.tile.box.first[1] + j);
    if (beside_land && set_coast(first, j))
      return q_closure || r_closure ? Path::general : Path::coast;
    if (r_closure)
      return Path::closures;
    return q_closure ? Path::q_closure : Path::open;
  }

  void Mask::update(const std::vector<bool> &is_stale)
  {
    bool has_changed = all_strips.empty();
    for (int j = 0; j < patch.inner.size[1]; ++j)
      for (int first = 0; first < patch.inner.size[0]; first += chunk)
        if (const std::size_t number = chunk_number(first, j); is_stale[number])
        {
          const Path path = find_path(first, j);
          has_changed = has_changed || path != paths[number];
          paths[number] = path;
        }
    if (has_changed)
      join_strips();

    for (int side = 0; side < mesh::n_sides && beside_land; ++side)
      if (const int along = mesh::edge_direction(side); patch.interfaces[side])
      {
        if (!joined_nodes[side])
          joined_nodes[side] = NodeArray<float>(1, {{0, 0}, {patch.inner.size[along], 1}}, patch.precision());
        grid::nodes_on_side(patch.inner, side)
          .for_each([&](const int i, const int j)
                    { joined_nodes[side](0, along == 0 ? i : j, 0) = water(0, i, j); });
      }
  }

  void Mask::join_strips()
  {
    all_strips.clear();
    first_strip_of_row.clear();
    for (int j = 0; j < patch.inner.size[1]; ++j)
    {
      first_strip_of_row.push_back(static_cast<int>(all_strips.size()));
      for (int first = 0; first < patch.inner.size[0]; first += chunk)
      {
        if (const Path path = paths[chunk_number(first, j)]; first == 0 || all_strips.back().path != path)
          all_strips.push_back({first, first, path});
        all_strips.back().end = std::min(first + chunk, patch.inner.size[0]);
      }
    }
    first_strip_of_row.push_back(static_cast<int>(all_strips.size()));
  }
}
