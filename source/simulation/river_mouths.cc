#include <rswe/base/text.h>
#include <rswe/forcing/river.h>
#include <rswe/grid/tile_nodes.h>
#include <rswe/mesh/locator.h>
#include <rswe/simulation/river_mouths.h>

#include <algorithm>
#include <set>
#include <utility>

namespace rswe
{
  namespace
  {
    using forcing::River;

    /// How many spacings a river on land is moved, and how far water is sought for the message beyond that.
    constexpr int farthest_move = 3, farthest_search = 30;

    /**
     * The hat function, smoothed by (1/4, 1/2, 1/4). Its values at the nodes keep the river's position as
     * their centre, and hold nothing of the wave of two spacings, which central differences would not carry
     * away.
     */
    double mouth_profile(const double distance)
    {
      const auto hat = [](const double x) { return std::max(1 - std::abs(x), 0.); };
      return 0.25 * hat(distance - 1) + 0.5 * hat(distance) + 0.25 * hat(distance + 1);
    }

    /// The nodes of a block within some spacings of a location. Every rank works them out for itself.
    class Surroundings
    {
    public:
      using Index = std::array<int, 2>;

      Surroundings(const Problem &problem, const mesh::Location &location, const int reach)
        : problem(problem),
          block(problem.domain.blocks[location.block]),
          tile{location.block, box_around(location.index, reach)},
          center(location.index - Vec2{1. * tile.box.first[0], 1. * tile.box.first[1]}),
          nodes(problem, tile, 0)
      {
      }

      std::optional<Index> nearest_active() const
      {
        std::optional<Index> nearest;
        nodes.inner.for_each(
          [&](const int i, const int j)
          {
            if (!nodes.bed(i, j).is_land && (!nearest || distance({i, j}) < distance(*nearest)))
              nearest = {i, j};
          });
        return nearest;
      }

      /// In spacings.
      double distance(const Index &node) const { return norm(as_vector(node) - center); }
      bool is_own_node(const Index &node) const
      {
        const Vec2 offset = as_vector(node) - center;
        return std::max(std::abs(offset.x), std::abs(offset.y)) < 0.5 + 1e-6;
      }
      std::string describe(const Index &node) const
      {
        return problem.domain.surface.describe(nodes.place(node[0], node[1]).coordinates);
      }

      /**
       * Shares the water among the nodes that can be reached from the @p first. The way crosses no land and,
       * with flooding, no ground that is above both the sea and that node, so a river stays between its
       * banks.
       */
      std::vector<River::Node> mouth(const Index &first) const
      {
        constexpr double round_off = 1e-9;
        const Vec2 middle = is_own_node(first) ? center : as_vector(first);
        const double least_depth = std::min(nodes.bed(first[0], first[1]).depth, 0.) - round_off;
        std::vector<River::Node> found;
        double integral = 0;
        std::set<Index> seen;
        for (std::vector<Index> open = {first}; !open.empty();)
        {
          const auto [i, j] = open.back();
          open.pop_back();
          const double profile = mouth_profile(i - middle.x) * mouth_profile(j - middle.y);
          if (profile < round_off || !nodes.inner.contains(i, j) || nodes.bed(i, j).is_land ||
              nodes.bed(i, j).depth < least_depth || !seen.insert({i, j}).second)
            continue;
          const sbp::Derivative along_q = block.derivative(0, problem.domain.order),
                                along_r = block.derivative(1, problem.domain.order);
          const River::Node node = {tile.block, along_q.wrap(tile.box.first[0] + i),
                                    along_r.wrap(tile.box.first[1] + j), profile};
          found.push_back(node);
          integral +=
            profile * nodes.basis(i, j).jacobian() * along_q.weight(node.i) * along_r.weight(node.j);
          open.insert(open.end(), {{i - 1, j}, {i + 1, j}, {i, j - 1}, {i, j + 1}});
        }
        for (River::Node &node : found)
          node.density /= integral;
        return found;
      }

    private:
      static Vec2 as_vector(const Index &node) { return {1. * node[0], 1. * node[1]}; }

      Box box_around(const Vec2 &index, const int reach) const
      {
        Box box;
        for (int d = 0; d < 2; ++d)
        {
          const int middle = static_cast<int>(std::lround(index[d])), size = block.size[d];
          box.first[d] = block.periodic[d] ? middle - std::min(reach, size / 2) : std::max(middle - reach, 0);
          box.size[d] =
            std::min(middle + reach + 1, block.periodic[d] ? box.first[d] + size : size) - box.first[d];
        }
        return box;
      }

      const Problem &problem;
      const mesh::Block &block;
      grid::Tile tile;
      /// The location, in the tile's indices.
      Vec2 center;
      grid::TileNodes nodes;
    };

    /// The river on one grid. It is null if that has only land there, and is not the finest grid to hold it.
    std::shared_ptr<const River> placed(const River &river, const Problem &problem,
                                        const mesh::Location &location, const bool is_finest, Log &log)
    {
      const Surroundings near(problem, location, farthest_move + 1);
      const std::optional<Surroundings::Index> first = near.nearest_active();
      const std::string cause =
        "the river is on land" +
        (problem.is_nested() ? " in the grid `" + excerpt(problem.grid_name) + "`" : "");
      if (!first || near.distance(*first) > farthest_move)
      {
        if (!is_finest)
          return nullptr;
        const Surroundings far(problem, location, farthest_search);
        const std::optional<Surroundings::Index> water = far.nearest_active();
        throw InputError(
          river.origin_of_position, cause,
          (water ? "Move it to the water at " + far.describe(*water) : "Move it into the water") +
            ", or let the ground flood with `Flooding` and `Land depth`.");
      }
      if (is_finest && !near.is_own_node(*first))
        log.warn(river.origin_of_position.prefix() + cause + ", and is moved to the water at " +
                 near.describe(*first) + ".");
      auto copy = std::make_shared<River>(river);
      copy->mouth = near.mouth(*first);
      return copy;
    }

    /// The tracers know the forcings by their indices, which change with this.
    void remove_null_forcings(Problem &problem)
    {
      auto &all = problem.forcings;
      for (Tracer &tracer : problem.tracers)
        for (const auto &[index, inflow] : std::exchange(tracer.of_forcings, {}))
          if (all[index])
            tracer.of_forcings[index - std::count(all.data(), all.data() + index, nullptr)] = inflow;
      all.erase(std::remove(all.begin(), all.end(), nullptr), all.end());
    }
  }

  void place_river_mouths(Problem &main, stepping::NestedProblems &nested, Log &log)
  {
    // A child comes after its parent, so this goes from the finest grids to the main one.
    std::vector<Problem *> problems = {&main};
    for (const auto &grid : nested)
      problems.insert(problems.begin(), &grid->problem);

    std::set<const River *> held;
    for (Problem *problem : problems)
    {
      std::optional<mesh::Locator> locator;
      for (std::shared_ptr<const forcing::Interface> &forcing : problem->forcings)
        if (const auto *river = dynamic_cast<const River *>(forcing.get()))
        {
          if (!locator)
            locator.emplace(problem->domain);
          const mesh::Location location = locator->locate(river->position);
          if (!location.is_inside && problem == &main)
            throw InputError(river->origin_of_position, "the river is outside the mesh",
                             "The nearest place on it is " +
                               main.domain.surface.describe(location.coordinates) + ".");
          forcing =
            location.is_inside ? placed(*river, *problem, location, held.insert(river).second, log) : nullptr;
        }
      remove_null_forcings(*problem);
    }
  }
}
