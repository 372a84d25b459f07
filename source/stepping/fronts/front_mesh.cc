#include <rswe/boundary/interface.h>
#include <rswe/stepping/fronts/front_mesh.h>

#include <cstring>

namespace rswe::stepping
{
  namespace
  {
    namespace role = kernel::role;

    constexpr int chunk = 8;
    constexpr std::uint8_t moving_front = role::front | role::within_reach;

    bool is_smooth(const std::uint8_t roles)
    {
      return (roles & (role::active | role::front)) == role::active;
    }

    /// Whether any of the eight nodes from @p first on is a front that the water can reach.
    bool has_moving_front(const std::uint8_t *first)
    {
      static_assert(role::within_reach == role::front << 2);
      std::uint64_t word = 0;
      std::memcpy(&word, first, chunk);
      return (word & (word >> 2) & std::uint64_t(role::front) * 0x0101010101010101) != 0;
    }
  }

  struct FrontMesh::Line
  {
    int i(const int k) const { return node[0] + (1 - d) * k; }
    int j(const int k) const { return node[1] + d * k; }
    Line from(const int k) const { return {{i(k), j(k)}, d}; }

    std::array<int, 2> node;
    int d;
  };

  FrontMesh::FrontMesh(state::PatchState &state, const FrontMarks &marks)
    : state(state), patch(state.patch), roles(marks.roles), numbers(1, patch.outer)
  {
    const mesh::Block &block = patch.problem.domain.blocks[patch.tile.block];
    for (int d = 0; d < 2; ++d)
      for (int a = patch.tile.box.first[d] - 1; a < patch.tile.box.end(d); ++a)
        if (block.periodic[d])
          rules[d].emplace_back(patch.derivatives[d], a, -block.size[d] - chunk);
        else
          rules[d].push_back(0 <= a && a + 1 < block.size[d] ? sbp::FaceRule(patch.derivatives[d], a, 0)
                                                             : sbp::FaceRule());
    for (const grid::Edge &edge : patch.edges)
      is_open[edge.side] = !edge.boundary->condition->is_closed();
  }

  void FrontMesh::rebuild(const FrontMarks::Twins &roles_of_twins)
  {
    clear();
    add_fronts();

    // Margins lie near our own fronts, near those of the halo, or opposite those of another block.
    for (int n = 0; n < n_fronts; ++n)
      for (int side = 0; side < mesh::n_sides; ++side)
        add_margins_near({{nodes[n].i, nodes[n].j}, mesh::normal_direction(side)}, mesh::outward_sign(side));
    for (int side = 0; side < mesh::n_sides; ++side)
      grid::nodes_on_side(patch.inner, side)
        .for_each(
          [&](const int i, const int j)
          {
            const Line line = {{i, j}, mesh::normal_direction(side)};
            const int outwards = mesh::outward_sign(side);
            for (int k = 1; patch.has_halo(side) && k <= sbp::interior_reach(patch.problem.domain.order); ++k)
              if ((roles(0, line.i(outwards * k), line.j(outwards * k)) & role::front) != 0)
                add_margins_near(line.from(outwards * k), -outwards);
            if (roles_of_twins[side] &&
                (roles_of_twins[side](0, line.node[1 - line.d], 0) & role::front) != 0 &&
                is_smooth(roles(0, i, j)))
              add_margin(i, j, true);
          });

    for (std::size_t n = 0; n < pair_faces.size(); ++n)
      pair_faces[n].neighbor = number_of(neighbors_of_pairs[n][0], neighbors_of_pairs[n][1]);
    for (int cell = 0; cell < static_cast<int>(cells.size()); ++cell)
      for (int side = 0; side < mesh::n_sides; ++side)
        if (cells[cell].faces[side] == 0)
          add_side(cell, side, roles_of_twins);
    faces.resize(round_up(static_cast<int>(faces.size()), widest_chunk));
  }

  void FrontMesh::clear()
  {
    for (const Node &node : nodes)
      numbers(0, node.i, node.j) = 0;
    const auto empty = [](auto &...lists) { (lists.clear(), ...); };
    empty(nodes, cells, margins, pair_faces, neighbors_of_pairs, curvature_terms, walls, openings, twins,
          seams);
    faces.assign(1, {});
    directions.assign(1, across_interface);
  }

  FrontMesh::Vector FrontMesh::dual(const int d, const int i, const int j) const
  {
    const int x = d == 0 ? dual_basis::q : dual_basis::r;
    return {patch.duals(x, i, j), patch.duals(x + 1, i, j), patch.duals(x + 2, i, j)};
  }

  FrontMesh::Vector FrontMesh::flux_area(const Line &line, const int k) const
  {
    // A listed node has its numbers on one cache line, and the patch has them on four.
    if (const int number = numbers(0, line.i(k), line.j(k)); number != 0)
      return nodes[number - 1].jacobian * nodes[number - 1].duals[line.d];
    return patch.jacobian(line.i(k), line.j(k)) * dual(line.d, line.i(k), line.j(k));
  }

  int FrontMesh::number_of(const int i, const int j)
  {
    int &number = numbers(0, i, j);
    if (number == 0)
    {
      nodes.push_back({i, j, patch.rest_depth(i, j), patch.jacobian(i, j), {dual(0, i, j), dual(1, i, j)}});
      number = static_cast<int>(nodes.size());
    }
    return number - 1;
  }

  void FrontMesh::add_cell(const int i, const int j)
  {
    RSWE_ASSERT(nodes.size() == cells.size());
    // The tangents are e_a = g_ab e^b, and the metric is J^2 times the adjugate of its inverse.
    const int number = number_of(i, j);
    const auto &[up_q, up_r] = nodes[number].duals;
    const equations::Geometry<double> node = patch.node(i, j);
    const double scale = node.jacobian * node.jacobian;
    cells.push_back(
      {{},
       patch.area(i, j),
       {scale * (node.g_rr * up_q - node.g_qr * up_r), scale * (node.g_qq * up_r - node.g_qr * up_q)}});
  }

  void FrontMesh::add_fronts()
  {
    for (int j = 0; j < patch.inner.size[1]; ++j)
      for (int first = 0; first < patch.inner.size[0]; first += chunk)
        if (const std::uint8_t *const row = &roles(0, 0, j); has_moving_front(row + first))
          for (int i = first; i < std::min(first + chunk, patch.inner.size[0]); ++i)
            if ((row[i] & moving_front) == moving_front)
              add_cell(i, j);
    n_fronts = static_cast<int>(cells.size());
  }

  void FrontMesh::add_margins_near(const Line &line, const int sign)
  {
    // Pairs that hold this front end at the latest where its nearest face's do.
    const int start = line.node[line.d], face = sign > 0 ? start : start - 1;
    if (!is_smooth(roles(0, line.i(sign), line.j(sign))))
      return;
    int reach = sbp::interior_reach(patch.problem.domain.order);
    if (-1 <= face && face < patch.inner.size[line.d])
      reach = sign > 0 ? rules[line.d][face + 1].last : 1 - rules[line.d][face + 1].first;

    for (int k = sign; std::abs(k) <= reach && is_smooth(roles(0, line.i(k), line.j(k))); k += sign)
      if (patch.inner.contains(line.i(k), line.j(k)))
        add_margin(line.i(k), line.j(k), std::abs(k) == 1);
  }

  std::optional<FrontMesh::Vector> FrontMesh::rerouted_area(const Line &line) const
  {
    // Bit k - first stands for the node at the offset k.
    const sbp::FaceRule &rule = rules[line.d][line.node[line.d] + 1];
    unsigned int fronts = 0, land = 0;
    for (int k = rule.first; k <= rule.last; ++k)
    {
      const std::uint8_t found = roles(0, line.i(k), line.j(k));
      fronts |= ((found & role::front) != 0 ? 1U : 0U) << (k - rule.first);
      land |= (found == 0 ? 1U : 0U) << (k - rule.first);
    }
    if (fronts == 0)
      return std::nullopt;

    // A pair brings the area q (S_i + S_j), with S = J e^d and q = Q_ij times the weight of the line.

    const double weight = patch.lines[1 - line.d]->weights(weights::weight, line.node[1 - line.d], 0);
    std::optional<Vector> area;
    for (const auto &[first, last, q] : rule.pairs)
      if (const unsigned int span = ((2U << (last - first)) - 1) << (first - rule.first);
          (span & fronts) != 0 && (span & land) == 0)
        area = area.value_or(Vector()) + weight * q * (flux_area(line, first) + flux_area(line, last));
    return area;
  }

  void FrontMesh::add_margin(const int i, const int j, const bool touches_front)
  {
    if (numbers(0, i, j) != 0)
      return;
    const std::size_t n_earlier = pair_faces.size();
    for (int side = 0; side < mesh::n_sides; ++side)
    {
      const Line line = {{i, j}, mesh::normal_direction(side)};
      const int sign = mesh::outward_sign(side);
      if (!is_smooth(roles(0, line.i(sign), line.j(sign))))
        continue;
      if (const std::optional<Vector> area = rerouted_area(line.from(std::min(sign, 0))))
      {
        pair_faces.push_back({0, side, 0.5 * sign * *area});
        neighbors_of_pairs.push_back({line.i(sign), line.j(sign)});
      }
    }
    if (!touches_front && pair_faces.size() == n_earlier)
      return;

    add_cell(i, j);
    add_curvature_terms(nodes.back(), cells.back());
    margins.push_back(
      {pair_faces.size(), curvature_terms.size(), {lost_share(0, i, j), lost_share(1, i, j)}});
  }

  double FrontMesh::lost_share(const int d, const int i, const int j) const
  {
    const int widest = sbp::closure_reach(patch.problem.domain.order),
              ahead = state.mask.stencil_length(2 * d + 1, i, j);
    double lost = state.mask.coast()(coast::share_q + d, i, j);
    for (int k = -state.mask.stencil_length(2 * d, i, j); k <= ahead; ++k)
      lost -= k * patch.lines[d]->coefficients(widest + k, d == 0 ? i : j, 0);
    return lost;
  }

  /**
   * Differences of covariant components hide a term of the mesh's curvature, which cancels only between whole
   * stencils. With the tangent e of the node itself, the vector's differences add to the sweep's Z
   *
   *   sum along q of D_ik (e_r . u_k - u_r,k)  -  sum along r of D_ik (e_q . u_k - u_q,k)
   */
  void FrontMesh::add_curvature_terms(const Node &node, const Cell &cell)
  {
    constexpr double round_off = 1e-13;
    const int widest = sbp::closure_reach(patch.problem.domain.order);
    for (int d = 0; d < 2; ++d)
    {
      const Line line = {{node.i, node.j}, d};
      const int ahead = state.mask.stencil_length(2 * d + 1, node.i, node.j);
      for (int k = -state.mask.stencil_length(2 * d, node.i, node.j); k <= ahead; ++k)
      {
        const int i = line.i(k), j = line.j(k);
        const double of_q = dot(cell.tangents[1 - d], dual(0, i, j)) - d,
                     of_r = dot(cell.tangents[1 - d], dual(1, i, j)) - (1 - d);
        if (std::abs(of_q) + std::abs(of_r) < round_off)
          continue;
        const double coefficient = (1 - 2 * d) * patch.lines[d]->coefficients(widest + k, line.node[d], 0);
        curvature_terms.push_back({i, j, {coefficient * of_q, coefficient * of_r}});
      }
    }
  }

  void FrontMesh::add_side(const int cell, const int side, const FrontMarks::Twins &roles_of_twins)
  {
    const Line line = {{nodes[cell].i, nodes[cell].j}, mesh::normal_direction(side)};
    const int sign = mesh::outward_sign(side);
    const bool is_on_edge = !patch.inner.contains(line.i(sign), line.j(sign)) && !patch.has_halo(side);
    const std::uint8_t ours = roles(0, line.i(0), line.j(0));
    const std::uint8_t theirs = is_on_edge && roles_of_twins[side]
                                  ? roles_of_twins[side](0, line.node[1 - line.d], 0)
                                  : roles(0, line.i(sign), line.j(sign));

    constexpr std::uint8_t open_face = role::front | role::near_water;
    if (theirs == 0 && cell < n_fronts)
      (is_on_edge && is_open[side] ? openings : walls).push_back(outer_side(cell, side));
    else if (theirs != 0 && ((ours | theirs) & open_face) == open_face)
    {
      cells[cell].faces[side] = static_cast<int>(faces.size());
      if (!patch.inner.contains(line.i(sign), line.j(sign)))
        seams.push_back({cell, side});
      if (is_on_edge)
        add_twin(cell, side);
      else
        add_face(cell, side);
    }
  }

  void FrontMesh::add_face(const int cell, const int side)
  {
    const Line line =
      Line{{nodes[cell].i, nodes[cell].j}, mesh::normal_direction(side)}.from(mesh::is_upper(side) ? 0 : -1);
    const sbp::FaceRule &rule = rules[line.d][line.node[line.d] + 1];

    const int a = number_of(line.i(0), line.j(0)), b = number_of(line.i(1), line.j(1));
    const auto number_or = [&](const int k, const int otherwise)
    { return roles(0, line.i(k), line.j(k)) != 0 ? number_of(line.i(k), line.j(k)) : otherwise; };
    const auto is_beyond_block = [&](const int k)
    { return patch.outer.contains(line.i(k), line.j(k)) ? 0. : 1.; };
    if (const int other = mesh::is_upper(side) ? b : a; other < static_cast<int>(cells.size()))
      cells[other].faces[side ^ 1] = static_cast<int>(faces.size());

    const int behind = number_or(-1, a), ahead = number_or(2, b);
    Vector area = {};
    for (int k = rule.first; k <= rule.last; ++k)
      area = area + rule.weights[k - rule.first] * flux_area(line, k);
    const double size = std::sqrt(dot(area, area));
    faces.push_back({{behind, a, b, ahead},
                     1 / size * area,
                     size * patch.lines[1 - line.d]->weights(weights::weight, line.node[1 - line.d], 0),
                     {rule.position, {is_beyond_block(-1), is_beyond_block(2)}}});
    directions.push_back(line.d);
  }

  void FrontMesh::add_twin(const int cell, const int side)
  {
    const OuterSide outer = outer_side(cell, side);
    const Node own = nodes[cell];
    const auto twin = static_cast<int>(nodes.size());
    nodes.push_back(own);
    twins.push_back({outer, twin});

    // Each node stands for its neighbour too, so the flux is of first order.
    const int a = mesh::is_upper(side) ? cell : twin, b = mesh::is_upper(side) ? twin : cell;
    faces.push_back({{a, a, b, b}, double(mesh::outward_sign(side)) * outer.normal, outer.length, {}});
    directions.push_back(across_interface);
  }

  FrontMesh::OuterSide FrontMesh::outer_side(const int cell, const int side) const
  {
    const int d = mesh::normal_direction(side), sign = mesh::outward_sign(side);
    const Node &node = nodes[cell];
    const Vector &along = cells[cell].tangents[1 - d];
    const double spacing = std::sqrt(dot(along, along));
    return {cell, side, sign / std::sqrt(dot(node.duals[d], node.duals[d])) * node.duals[d],
            (d == 0 ? -sign : sign) / spacing * along,
            spacing * patch.lines[1 - d]->weights(weights::weight, d == 0 ? node.j : node.i, 0)};
  }
}
