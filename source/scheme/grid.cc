#include <rswe/base/memory.h>
#include <rswe/base/parallel.h>
#include <rswe/base/text.h>
#include <rswe/scheme/grid.h>

namespace rswe::scheme
{
  namespace
  {
    const Problem &fitting_into_memory(const Problem &problem)
    {
      const double share = static_cast<double>(parallel::n_ranks_on_this_machine()) / parallel::n_ranks();
      const double needed = share * estimate_bytes(problem);
      parallel::agree(
        [&]
        {
          if (needed > available_memory())
            throw InputError(problem.domain.origin,
                             concat(problem.domain.n_nodes(), " nodes need about ", describe_bytes(needed),
                                    " on this machine, which has ", describe_bytes(available_memory())),
                             "Use fewer nodes, or spread the run over more machines with MPI.");
        });
      return problem;
    }

    /// Each rank counts the water in a share of the tiles.
    std::vector<double> count_wet_nodes(const Problem &problem, const std::vector<Tile> &tiles)
    {
      std::vector<double> counts(tiles.size());
      const std::size_t first = tiles.size() * parallel::rank() / parallel::n_ranks();
      const std::size_t end = tiles.size() * (parallel::rank() + 1) / parallel::n_ranks();
      parallel::agree(
        [&]
        {
          parallel::for_each(
            end - first, [&](const std::size_t t)
            { counts[first + t] = static_cast<double>(TileNodes(problem, tiles[first + t], 0).n_wet()); });
        });
      parallel::sum(counts);
      return counts;
    }

  }

  double estimate_bytes(const Problem &problem)
  {
    const auto doubles = [](const int count) { return static_cast<double>(count * sizeof(double)); };
    constexpr double field_output = 20, halos = 1.12, edge_node = 300, unsteady_term = 110;

    double per_node = doubles(kernel::geometry::count + 2 * kernel::unknown::count) + field_output;
    if (problem.settings.dissipation.value_or(problem.bathymetry->is_measured() ? 1 : 0) > 0)
      per_node += (kernel::n_dissipation_coefficients + kernel::n_reaches) * sizeof(float);
    if (problem.settings.arrival_threshold)
      per_node += doubles(kernel::peak::count);
    if (problem.context.has_background_flow())
      per_node += doubles(kernel::basis::count);
    if (problem.flow_source != nullptr)
      per_node += doubles(kernel::source::count) + unsteady_term;
    for (const auto &forcing : problem.forcings)
      if (!forcing->parts().damping)
        per_node += doubles(kernel::source::count) + (forcing->is_steady() ? 0 : unsteady_term);

    double bytes = 0;
    for (const mesh::Block &block : problem.domain.blocks)
      bytes += (halos * per_node * (block.size[0] + 0.5 * chunk) + 2 * edge_node) * block.size[1] +
               2 * edge_node * block.size[0];
    return bytes;
  }

  Grid::Grid(const Problem &problem)
    : problem(fitting_into_memory(problem)),
      layout(problem, parallel::n_ranks() * parallel::n_threads_of_any_rank())
  {
    if (parallel::n_ranks() > 1)
      partition(problem.domain, layout.tiles, count_wet_nodes(problem, layout.tiles), parallel::n_ranks());
    parallel::agree([&] { make_patches(); });
    find_extremes();
    if (n_wet == 0)
      throw InputError(problem.bathymetry->origin(), "the whole mesh is land",
                       "Depth is positive down. Check its sign (`Positive` for a file), `Land depth` and the "
                       "place of the mesh.");

    constexpr double for_rough_beds = 0.2;
    dissipation = problem.settings.dissipation.value_or(
      problem.bathymetry->is_measured() || n_wet < problem.domain.n_nodes() ? for_rough_beds : 0);
    if (dissipation > 0)
      parallel::agree(
        [&]
        {
          parallel::for_each(patches.size(),
                             [&](const std::size_t p) { patches[p]->freeze_dissipation(dissipation); });
        });
  }

  void Grid::make_patches()
  {
    std::vector<int> mine;
    for (std::size_t t = 0; t < layout.tiles.size(); ++t)
      if (layout.tiles[t].owner == parallel::rank())
        mine.push_back(static_cast<int>(t));

    std::vector<std::unique_ptr<Patch>> made(mine.size());
    parallel::for_each(mine.size(),
                       [&](const std::size_t n)
                       {
                         Tile &tile = layout.tiles[mine[n]];
                         const TileNodes nodes(problem, tile, sbp::difference_order(problem.domain.order));
                         if (nodes.n_wet() > 0)
                           made[n] = std::make_unique<Patch>(problem, mine[n], tile, nodes);
                         else
                           tile.owner = -1;
                       });

    local_index.assign(layout.tiles.size(), -1);
    for (std::unique_ptr<Patch> &patch : made)
      if (patch)
      {
        local_index[patch->tile_index] = static_cast<int>(patches.size());
        patches.push_back(std::move(patch));
      }
  }

  void Grid::find_extremes()
  {
    double shallowest = HUGE_VAL, finest = 0;
    for (const auto &patch : patches)
    {
      n_wet += static_cast<double>(patch->n_wet);
      fastest_turning = std::max(fastest_turning, patch->forcing.largest_relaxation);
      patch->for_each_wet(
        [&](const int i, const int j)
        {
          shallowest = std::min(shallowest, patch->rest_depth(i, j));
          greatest_depth = std::max(greatest_depth, patch->rest_depth(i, j));
          fastest_turning = std::max(fastest_turning, std::abs(patch->coriolis(i, j)));
          finest = std::max({finest, patch->geometry(kernel::geometry::g_qq, i, j),
                             patch->geometry(kernel::geometry::g_rr, i, j)});
        });
    }
    n_wet = parallel::sum(n_wet);
    least_depth = -parallel::max(-shallowest);
    greatest_depth = parallel::max(greatest_depth);
    fastest_turning = parallel::max(fastest_turning);
    densest = std::sqrt(parallel::max(finest));
  }
}
