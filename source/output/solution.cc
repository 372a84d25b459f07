#include <rswe/output/solution.h>
#include <rswe/scheme/probes.h>
#include <rswe/scheme/stepper.h>

namespace rswe::output
{
  double Solution::time() const
  {
    return run.time();
  }

  long Solution::steps() const
  {
    return run.progress().steps;
  }

  const Context &Solution::context() const
  {
    return run.grid.problem.context;
  }

  const scheme::Grid &Solution::grid() const
  {
    return run.grid;
  }

  void Solution::for_each_node(const std::function<void(const Place &, const State &, double)> &visit) const
  {
    for (const auto &patch : grid().patches)
    {
      const std::vector<mesh::NodeGeometry> nodes =
        mesh::sample_geometry(grid().problem.domain, patch->tile.block, patch->tile.box);
      patch->for_each_wet(
        [&](const int i, const int j)
        {
          const mesh::NodeGeometry &node = nodes[patch->inner.index(i, j)];
          const Vec2 u = patch->covariant_velocity(i, j);
          visit({node.coordinates, patch->rest_depth(i, j)},
                {patch->elevation(i, j), node.basis.velocity(u.x, u.y)}, patch->area(i, j));
        });
    }
  }

  std::function<std::vector<std::optional<State>>()>
  Solution::probe(const std::vector<Vec2> &coordinates) const
  {
    return [probes = std::make_shared<const scheme::Probes>(grid(), coordinates)]
    {
      const std::vector<State> states = probes->evaluate();
      std::vector<std::optional<State>> found(states.size());
      for (std::size_t p = 0; p < states.size(); ++p)
        if (probes->site(p) == scheme::Probes::Site::water)
          found[p] = states[p];
      return found;
    };
  }
}
