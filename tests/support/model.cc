#include "model.h"

namespace rswe::test
{

  double uniform(std::mt19937 &random, const double low, const double high)
  {
    return std::uniform_real_distribution(low, high)(random);
  }

  Settings random_mesh(std::mt19937 &random, const int n_q, const int n_r)
  {
    const auto bend = [&]
    {
      return concat(uniform(random, -0.06, 0.06), "*sin(2*pi*q + ", uniform(random, 0, 6), ")*cos(2*pi*r + ",
                    uniform(random, 0, 6), ')');
    };
    const std::string x = bend(), y = bend();
    return {"Mesh/Type=mapping", concat("Mesh/Nodes=", n_q, ',', n_r),
            concat("Mesh/Map=q + 0.2*r + ", x, "; r - 0.1*q + ", y)};
  }

  Settings random_bed(std::mt19937 &random, const bool has_land)
  {
    return {concat("Bathymetry/Depth=2 + sin(", uniform(random, 300, 400), "*x + 17*sin(",
                   uniform(random, 300, 400), "*y))"),
            has_land ? "Bathymetry/Land depth=1.5" : "Bathymetry/Land depth="};
  }

  void Discrete::set_state(const std::function<void(const grid::Patch &, const NodeView<Real> &)> &change)
  {
    level.change_state(
      [&](state::GridState &state)
      {
        for (std::size_t p = 0; p < state.n_patches(); ++p)
          change(state[p].patch, state[p].array(state::Array::swept));
      });
  }

  void Discrete::randomize(std::mt19937 &random)
  {
    const auto fill = [&](const grid::Patch &patch, const NodeView<Real> &unknowns)
    {
      const std::vector<mesh::NodeGeometry> nodes = patch.sample_geometry(patch.inner);
      patch.for_each_active(
        [&](const int i, const int j)
        {
          const double elevation = patch.rest_depth(i, j) * uniform(random, -0.5, 0.5);
          const double speed = std::sqrt(problem.context.gravity * (patch.rest_depth(i, j) + elevation)) *
                               uniform(random, 0, 0.9),
                       angle = uniform(random, 0, 2 * pi);
          const Vec2 u =
            nodes[patch.inner.index(i, j)].basis.covariant(speed * Vec2{std::cos(angle), std::sin(angle)});
          unknowns.set(unknown::eta, i, j, elevation);
          unknowns.set(unknown::u_q, i, j, u.x);
          unknowns.set(unknown::u_r, i, j, u.y);
        });
    };
    set_state(fill);
  }

  state::Budget Discrete::evaluate()
  {
    const state::Budget rates = equations.apply({problem.context.start_time}).rates;
    equations.rethrow_failure();
    return rates;
  }

  Discrete::Change Discrete::change() const
  {
    Change sum;
    for (std::size_t p = 0; p < grid.patches.size(); ++p)
    {
      const grid::Patch &patch = *grid.patches[p];
      const state::PatchState &water = level.state()[p];
      const NodeView<const Real> rate = equations.increment(p);
      patch.for_each_active(
        [&](const int i, const int j)
        {
          const double head = problem.context.gravity * water.elevation(i, j) +
                              (problem.is_linear() ? 0 : water.speed_squared(i, j) / 2);
          const double volume = patch.area(i, j) * rate(unknown::eta, i, j);
          const double kinetic = patch.area(i, j) * water.flow_depth(i, j) *
                                 dot(patch.node(i, j).contravariant(water.unknowns(i, j).u),
                                     {rate(unknown::u_q, i, j), rate(unknown::u_r, i, j)});
          sum = {sum.volume + volume, sum.energy + head * volume + kinetic,
                 sum.volume_scale + std::abs(volume),
                 sum.energy_scale + std::abs(head * volume) + std::abs(kinetic)};
        });
    }
    return sum;
  }
}
