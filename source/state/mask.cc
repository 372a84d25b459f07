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
      allocate_coast();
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
      allocate_coast();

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

  std::optional<int> Mask::clearance_from_land(const int side, const int i, const int j) const
  {
    const int sign = mesh::outward_sign(side), length = whole_stencil_length(side, i, j);
    for (int k = 1; k <= length; ++k)
      if (mesh::normal_direction(side) == 0 ? patch.is_land(i + sign * k, j) : patch.is_land(i, j + sign * k))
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
      if (const std::optional<int> reached = clearance_from_land(side, i, j))
        for (int k = *reached + 1, sign = mesh::outward_sign(side); k <= widest; ++k)
          share -= patch.lines[d]->coefficients(widest + sign * k, d == 0 ? i : j, 0) * sign * k;
    return share;
  }

  void Mask::allocate_coast()
  {
    beside_land = NodeArray<float>(coast::count, patch.inner, patch.precision());
    for (int j = 0; j < patch.inner.size[1]; ++j)
      for (int first = 0; first < patch.inner.size[0]; first += chunk)
      {
        const bool is_open = !patch.land || has_only_water_around(first, j);
        for (int d = 0; d < 2; ++d)
          for (int i = first; i < first + chunk; ++i)
            beside_land(coast::share_q + d, i, j) = is_open || i >= patch.inner.size[0] || patch.is_land(i, j)
                                                      ? 1
                                                      : static_cast<float>(slope_share(d, i, j));
      }
  }

  Mask::Word Mask::clearances(const int side, const int first, const int j) const
  {
    // Each byte is a node of its own. What lies beyond a node's stencil does not count, so the result does
    // not depend on how much halo there is.
    const int d = mesh::normal_direction(side), sign = mesh::outward_sign(side),
              widest = sbp::closure_reach(patch.problem.domain.order);
    Word lengths = d == 0 ? 0 : whole_stencil_length(side, first, j) * all_water;
    for (int n = 0; d == 0 && n < std::min(word_size, patch.inner.size[0] - first); ++n)
      lengths |= Word(whole_stencil_length(side, first + n, j)) << (8 * n);

    const Word own = word(first, j), beside = d == 0 ? word(first + sign * word_size, j) : 0;
    Word is_clear = all_water, count = 0;
    for (int k = 1; k <= widest; ++k)
    {
      const Word is_within = (lengths + (0x80 - k) * all_water) >> 7 & all_water;
      const Word next = d == 1     ? word(first, j + sign * k)
                        : sign > 0 ? own >> (8 * k) | beside << (64 - 8 * k)
                                   : own << (8 * k) | beside >> (64 - 8 * k);
      is_clear &= next | ~is_within;
      count += is_clear;
    }
    return count;
  }

  bool Mask::set_coast(const int first, const int j)
  {
    static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
    const Word uncut = sbp::closure_reach(patch.problem.domain.order) * all_water;
    const bool is_open = has_only_water_around(first, j);
    bool is_cut = false;
    for (int start = first; start < first + chunk; start += word_size)
    {
      const int n_beyond = std::clamp(start + word_size - patch.inner.size[0], 0, word_size);
      const Word inside = n_beyond == word_size ? 0 : ~Word(0) >> (8 * n_beyond),
                 swept = word(start, j) * 0xFF & inside;
      for (int side = 0; side < mesh::n_sides; ++side)
      {
        // A byte of all ones is -1.
        const Word found = (is_open || swept == 0 ? uncut : clearances(side, start, j)) | ~swept;
        is_cut = is_cut || ((found ^ uncut) & inside) != 0;
        std::array<std::int8_t, word_size> bytes;
        std::memcpy(bytes.data(), &found, word_size);
        float *const stored = &beside_land(coast::clearance + side, start, j);
#pragma omp simd
        for (int n = 0; n < word_size; ++n)
          stored[n] = bytes[n];
      }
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
