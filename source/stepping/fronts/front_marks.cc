#include <rswe/boundary/interface.h>
#include <rswe/stepping/fronts/front_marks.h>

namespace rswe::stepping
{
  namespace
  {
    namespace role = kernel::role;
    namespace sign = kernel::sign;

    /// For each node of row @p j, the bits that it or any of its four neighbours has.
    std::array<std::uint8_t, widest_patch(Precision::floats)> spread(const FrontMarks::Bytes &bytes,
                                                                     const int j, const int width)
    {
      // With one component, a row is contiguous.
      const std::uint8_t *const below = &bytes(0, 0, j - 1), *const row = &bytes(0, 0, j),
                                *const above = &bytes(0, 0, j + 1);
      std::array<std::uint8_t, widest_patch(Precision::floats)> around;
#pragma omp simd
      for (int i = 0; i < width; ++i)
        around[i] = row[i - 1] | row[i] | row[i + 1] | below[i] | above[i];
      return around;
    }

    /// The role that a sign gives to its node and to that node's neighbours.
    std::uint8_t role_from(const std::uint8_t signs)
    {
      return ((signs & sign::rough) != 0 ? role::front : 0) |
             ((signs & sign::wet) != 0 ? role::near_water : 0);
    }
  }

  Box FrontMarks::padded(const grid::Patch &patch)
  {
    const int halo = sbp::difference_order(patch.problem.domain.order) + 1;
    const int chunk = chunk_of(patch.precision());
    return {{-chunk, -halo},
            {round_up(patch.inner.size[0], chunk) + 2 * chunk, patch.inner.size[1] + 2 * halo}};
  }

  FrontMarks::FrontMarks(const grid::Patch &patch)
    : signs(1, padded(patch)),
      roles(1, padded(patch)),
      patch(patch),
      extra_roles(1, padded(patch)),
      known_roles(1, padded(patch))
  {
    // Nothing keeps the corners of the halo up to date, so they are left out.
    patch.outer.for_each(
      [&](const int i, const int j)
      {
        if (!patch.is_land(i, j) && (patch.inner.contains(i, 0) || patch.inner.contains(0, j)))
          roles(0, i, j) = role::active;
      });
    clear_extra_roles();
  }

  void FrontMarks::forget_reach()
  {
    patch.for_each_active([&](const int i, const int j) { roles(0, i, j) |= role::within_reach; });
  }

  void FrontMarks::add_role(const int i, const int j, const std::uint8_t role)
  {
    extra_roles(0, i, j) |= role;
    has_added_roles = true;
  }

  void FrontMarks::make_fronts_of_drained()
  {
    patch.for_each_active(
      [&](const int i, const int j)
      {
        if ((signs(0, i, j) & sign::drained) != 0)
          add_role(i, j, role::front);
      });
  }

  void FrontMarks::clear_extra_roles()
  {
    if (!std::exchange(has_added_roles, false))
      return;
    std::fill(extra_roles.begin(), extra_roles.end(), 0);
    // Water may come in through an open boundary at any time.
    for (const grid::Edge &edge : patch.edges)
      for (const grid::EdgeNode &node : edge.nodes)
        if (!edge.boundary->condition->is_closed())
          extra_roles(0, node.i, node.j) = role::near_water;
  }

  template <typename Visit>
  void FrontMarks::for_each_twin(const Twins &twins, const Visit &visit) const
  {
    for (int side = 0; side < mesh::n_sides; ++side)
      if (twins[side])
        grid::nodes_on_side(patch.inner, side)
          .for_each(
            [&](const int i, const int j)
            {
              if (!patch.is_land(i, j))
                visit(i, j, twins[side](0, mesh::edge_direction(side) == 0 ? i : j, 0));
            });
  }

  void FrontMarks::find_roles(const Twins &signs_of_twins)
  {
    const int width = patch.inner.size[0];
    for (int j = 0; j < patch.inner.size[1]; ++j)
    {
      const auto around = spread(signs, j, width);
      const std::uint8_t *const extra = &extra_roles(0, 0, j);
      std::uint8_t *const row = &roles(0, 0, j);
#pragma omp simd
      for (int i = 0; i < width; ++i)
      {
        const std::uint8_t found = role::active | role_from(around[i]) | extra[i];
        row[i] = (row[i] & role::active) != 0 ? found : 0;
      }
    }
    for_each_twin(signs_of_twins, [&](const int i, const int j, const std::uint8_t twin)
                  { roles(0, i, j) |= role_from(twin); });
  }

  bool FrontMarks::find_reach(const Twins &roles_of_twins)
  {
    const int width = patch.inner.size[0];
    for (int j = 0; j < patch.inner.size[1]; ++j)
    {
      const auto around = spread(roles, j, width);
      std::uint8_t *const row = &roles(0, 0, j);
#pragma omp simd
      for (int i = 0; i < width; ++i)
      {
        const std::uint8_t reached = (around[i] & role::near_water) != 0 ? role::within_reach : 0;
        row[i] |= row[i] != 0 ? reached : 0;
      }
    }

    std::vector<std::uint8_t> twins;
    for_each_twin(roles_of_twins,
                  [&](const int i, const int j, const std::uint8_t twin)
                  {
                    roles(0, i, j) |= (twin & role::near_water) != 0 ? role::within_reach : 0;
                    twins.push_back(twin);
                  });

    if (twins == known_twins && std::equal(roles.begin(), roles.end(), known_roles.begin()))
      return false;
    known_twins = std::move(twins);
    known_roles.assign(roles);
    return true;
  }
}
