#include <rswe/sbp/face_rule.h>
#include <rswe/stepping/fronts/front_band.h>

namespace rswe::stepping
{
  FrontBand::FrontBand(const grid::Patch &patch, const kernel::BandView &constants, const bool is_forced)
    : patch(patch), chunk(chunk_of(patch.precision())), is_forced(is_forced), arrays(constants)
  {
    // The flux through a face reads two nodes on either side.
    const int first_chunk = patch.has_halo(0) ? -1 : 0, first_row = patch.has_halo(2) ? -2 : 0;
    extent = {{first_chunk, first_row},
              {round_up(patch.inner.size[0] + (patch.has_halo(1) ? 2 : 0), chunk) / chunk - first_chunk,
               patch.inner.size[1] + (patch.has_halo(3) ? 2 : 0) - first_row}};
    numbers.resize(extent.n_nodes());
    make_rules(0);
    make_rules(1);
  }

  void FrontBand::make_rules(const int d)
  {
    namespace component = kernel::face_rule;
    const mesh::Block &block = patch.problem.domain.blocks[patch.tile.block];
    const int reach = sbp::closure_reach(patch.problem.domain.order);
    rules[d] =
      NodeArray<Real>(component::count(reach), {{-1, 0}, {patch.inner.size[d] + 1, 1}}, patch.precision());
    arrays.rules[d] = rules[d].view();

    for (int n = std::max(-1, patch.outer.first[d]); n < std::min(patch.inner.end(d), patch.outer.end(d) - 1);
         ++n)
    {
      const sbp::FaceRule rule(patch.derivatives[d], patch.tile.box.first[d] + n,
                               block.periodic[d] ? -block.size[d] - widest_chunk : 0);
      rules[d].set(component::position, n, 0, rule.position);
      rules[d].set(component::borrows_slope, n, 0, n - 1 < patch.outer.first[d] ? 1 : 0);
      rules[d].set(component::borrows_slope + 1, n, 0, n + 2 >= patch.outer.end(d) ? 1 : 0);
      for (const auto &[first, last, q] : rule.pairs)
        rules[d].set(component::component_of_pair(first, last, reach), n, 0, q);
    }
  }

  void FrontBand::rebuild(const std::vector<std::array<int, 2>> &on_edges)
  {
    std::fill(numbers.begin(), numbers.end(), 0);
    mark_around_fronts();
    for (const auto &[i, j] : on_edges)
      number_of(i, j) = 1;
    list_marked();
    for (const auto &[i, j] : on_edges)
      chunks[number_of(i, j)].has_outer_faces = true;
    make_room();
  }

  int FrontBand::reach_of(const int d, const int index) const
  {
    const int order = patch.problem.domain.order;
    const bool is_near_closure = (!patch.has_halo(2 * d) && index < 2 * order) ||
                                 (!patch.has_halo(2 * d + 1) && index >= patch.inner.size[d] - 2 * order);
    return std::max(is_near_closure ? sbp::closure_reach(order) : sbp::interior_reach(order), 2);
  }

  /// Marks what fronts from @p first to @p last in one chunk of row @p j need.
  void FrontBand::mark_around(const int first, const int last, const int j)
  {
    const auto mark = [&](const int i, const int row)
    {
      if (extent.contains(round_down(i, chunk) / chunk, row))
        number_of(i, row) = 1;
    };
    const int along_q = std::max(reach_of(0, first), reach_of(0, last)), along_r = reach_of(1, j);
    mark(first - along_q, j);
    mark(last + along_q, j);
    for (int k = -along_r; k <= along_r; ++k)
      mark(first, j + k);
  }

  /// Eight roles are read at once, and the first of them is the lowest byte.
  void FrontBand::mark_around_fronts()
  {
    namespace role = kernel::role;
    static_assert(role::near_water == role::front << 1 && role::within_reach == role::front << 2);
    static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
    constexpr int word_size = sizeof(std::uint64_t);
    for (int j = patch.outer.first[1]; j < patch.outer.end(1); ++j)
    {
      const std::uint8_t *const row = &arrays.roles(0, 0, j);
      for (int first = round_down(patch.outer.first[0], word_size); first < patch.outer.end(0);
           first += word_size)
      {
        std::uint64_t word = 0;
        std::memcpy(&word, row + first, word_size);
        // Fronts that the water cannot reach have no open face.
        word &= (word >> 1 | word >> 2) & std::uint64_t(role::front) * 0x0101010101010101;
        if (word != 0)
          mark_around(first + __builtin_ctzll(word) / 8, first + word_size - 1 - __builtin_clzll(word) / 8,
                      j);
      }
    }
  }

  void FrontBand::list_marked()
  {
    chunks.assign(1, {});
    extent.for_each(
      [&](const int column, const int j)
      {
        int &number = numbers[extent.index(column, j)];
        if (number == 0)
          return;
        number = static_cast<int>(chunks.size());
        const int below = j > extent.first[1] ? numbers[extent.index(column, j - 1)] : 0;
        chunks.push_back({column * chunk, j, below * chunk});
        if (below != 0)
          chunks[below].above = number * chunk;
      });
    chunks.emplace_back();
    arrays.chunks = chunks.data();
    arrays.n_chunks = static_cast<int>(chunks.size());
  }

  void FrontBand::make_room()
  {
    if (arrays.n_chunks <= capacity)
      return;
    capacity = std::min(2 * arrays.n_chunks, static_cast<int>(numbers.size()) + 2);
    const auto make = [&](NodeArray<Real> &array, const int n_components)
    {
      array = NodeArray<Real>(n_components, {{0, 0}, {capacity * chunk, 1}}, patch.precision());
      return array.view();
    };
    arrays.columns = make(columns, kernel::band_column::count);
    for (int d = 0; d < 2; ++d)
      arrays.faces[d] = make(faces[d], kernel::band_face::count);
    arrays.cells = make(cells, kernel::band_cell::count);
    arrays.outer = make(outer, kernel::band_outer::count);
    if (is_forced)
      arrays.forcing = make(forcing, kernel::band_forcing::count);
  }

  FrontBand::Node FrontBand::node(const int i, const int j) const
  {
    const int first = round_down(i, chunk), number = numbers[extent.index(first / chunk, j)];
    return {i, j, number == 0 ? 0 : number * chunk + i - first};
  }

  FrontBand::Node FrontBand::beyond(const Node &cell, const int side) const
  {
    const int sign = mesh::outward_sign(side);
    if (mesh::normal_direction(side) == 0)
      return {cell.i + sign, cell.j, cell.place + sign};
    const kernel::BandChunk &nodes = chunks[cell.place / chunk];
    return {cell.i, cell.j + sign, (sign > 0 ? nodes.above : nodes.below) + cell.i - nodes.first};
  }

  double FrontBand::face(const int component, const Node &cell, const int side) const
  {
    return faces[mesh::normal_direction(side)](component,
                                               (mesh::is_upper(side) ? cell : beyond(cell, side)).place, 0);
  }

  double FrontBand::outflow(const Node &cell, const int side) const
  {
    const double wanted = mesh::outward_sign(side) * face(kernel::band_face::mass, cell, side);
    const Node giver = wanted < 0 ? beyond(cell, side) : cell;
    return (1 - arrays.withheld(0, giver.i, giver.j)) * wanted;
  }

  double FrontBand::outflow_by_pairs(const Node &cell, const int side) const
  {
    const auto component = [&](const int c) { return face(kernel::band_face::normal + c, cell, side); };
    const Vector half_area = {component(0), component(1), component(2)};
    if (length(cell, side) > 0 || dot(half_area, half_area) == 0)
      return 0;
    const equations::Column<double> own = column(cell), other = column(beyond(cell, side));
    return mesh::outward_sign(side) * dot(half_area, own.depth * own.u + other.depth * other.u);
  }

  equations::Column<double> FrontBand::column(const Node &node) const
  {
    namespace component = kernel::band_column;
    const auto value = [&](const int c) { return columns(c, node.place, 0); };
    return {value(component::elevation),
            value(component::depth),
            {value(component::u), value(component::u + 1), value(component::u + 2)}};
  }
}
