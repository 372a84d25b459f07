#include <rswe/base/memory.h>
#include <rswe/base/node_array.h>
#include <rswe/base/parallel.h>
#include <rswe/base/text.h>
#include <rswe/equations/components.h>
#include <rswe/forcing/drag.h>
#include <rswe/grid/layout.h>
#include <rswe/kernel/tracers.h>
#include <rswe/mesh/metrics.h>
#include <rswe/sbp/paths.h>
#include <rswe/stepping/memory_estimate.h>

#include <numeric>
#include <random>

namespace rswe::stepping
{
  namespace
  {
    /// The shares of all nodes that something takes. The defaults are the worst case.
    struct Occupancy
    {
      /// The share of nodes that lie in a patch with any such node, since a patch stores an array for all of
      /// its nodes or for none.
      double of_patches = 1;
      double of_nodes = 1;
    };

    /// The depths at random nodes all over each of some random tiles.
    class Sample
    {
    public:
      explicit Sample(const Problem &problem)
      {
        const mesh::Domain &domain = problem.domain;
        std::vector<double> sizes;
        for (const mesh::Block &block : domain.blocks)
          sizes.push_back(static_cast<double>(block.size[0]) * block.size[1]);
        std::discrete_distribution<int> any_block(sizes.begin(), sizes.end());
        std::mt19937 random(1);

        std::vector<bathymetry::Footprint> nodes;
        for (int n = 0; n < n_tiles; ++n)
        {
          const int block = any_block(random);
          Box tile;
          for (int d = 0; d < 2; ++d)
          {
            const int size = domain.blocks[block].size[d],
                      longest = grid::Layout::largest_tile(problem.settings)[d];
            tile.size[d] = size / ((size + longest - 1) / longest);
            tile.first[d] = tile.size[d] * static_cast<int>(random() % (size / tile.size[d]));
          }
          Box({{0, 0}, {side, side}})
            .for_each(
              [&](const int a, const int b)
              {
                const auto somewhere_in = [&](const int d, const int part) {
                  return tile.first[d] +
                         (part * tile.size[d] + static_cast<int>(random() % tile.size[d])) / side;
                };
                const int i = somewhere_in(0, a), j = somewhere_in(1, b);
                nodes.push_back({mesh::node_coordinates(domain, block, i, j)});
                if (domain.node_depth)
                  nodes.back().mesh_depth = domain.node_depth(i, j);
              });
        }

        const std::vector<bathymetry::Bed> beds = problem.bathymetry->beds(nodes);
        for (std::size_t n = 0; n < nodes.size(); ++n)
          places.push_back({nodes[n].center, beds[n].is_land ? NAN : beds[n].depth});
      }

      /// The occupancy of the wet places at which @p holds is true.
      Occupancy where(const std::function<bool(const Place &)> &holds) const
      {
        Occupancy found = {0, 0};
        for (auto first = places.begin(); first != places.end(); first += per_tile)
        {
          const auto count = static_cast<double>(
            std::count_if(first, first + per_tile,
                          [&](const Place &place) { return !std::isnan(place.depth) && holds(place); }));
          found = {found.of_patches + (count > 0 ? 1 : 0), found.of_nodes + count / per_tile};
        }
        return {found.of_patches / n_tiles, found.of_nodes / n_tiles};
      }

    private:
      static constexpr int n_tiles = 128, side = 8, per_tile = side * side;
      /// Land has the depth NaN.
      std::vector<Place> places;
    };

    /// What a forcing that changes in time keeps for each of its nodes: the tangents, its sampler, and any
    /// values at knots.
    constexpr double unsteady_term = 120;

    /// Without a @p sample, the most that any coast could make it.
    double bytes_per_node(const Problem &problem, const Sample *sample)
    {
      constexpr double field_output = 20;
      const auto reals = [&](const double count)
      { return count * (problem.precision() == Precision::floats ? sizeof(float) : sizeof(double)); };
      const Occupancy water =
        sample != nullptr ? sample->where([](const Place &) { return true; }) : Occupancy();
      const bool has_land = sample == nullptr || problem.has_flooding() || water.of_nodes < 1;

      double arrays = reals(geometry::count + 2 * equations::n_unknowns(problem.system())) + field_output;
      if (problem.settings.dissipation.value_or(problem.bathymetry->is_measured() || has_land ? 1 : 0) > 0)
        arrays += n_dissipation_coefficients * sizeof(float);
      arrays += has_land ? coast::count * sizeof(float) : 0;
      arrays += problem.settings.arrival_threshold ? reals(peak::count) : 0;
      // Fronts need the dual basis, a backup, terms for the sweep, two peaks, a share and bytes for each
      // node. Their band of about forty numbers is taken to hold a tenth of the nodes.
      constexpr double marks = 5, band = 40. / 10;
      arrays +=
        problem.has_flooding() ? reals(dual_basis::count + 2 * unknown::count + 2 + 1 + band) + marks : 0;
      // A tracer has its values, an increment and, with flooding, a backup. All share the array of the
      // repair.
      for (const Tracer &tracer : problem.tracers)
        arrays += reals(problem.has_flooding() ? 3 : 2) +
                  (tracer.source ? reals(1) + 5 * sizeof(double) : 0) +
                  (tracer.diffusivity > 0 ? reals(kernel::diffusion::count) : 0);
      arrays += problem.tracers.empty() ? 0 : reals(1);
      arrays += problem.context.has_background_flow() ? reals(basis::count) : 0;
      arrays += problem.flow_source != nullptr ? reals(source::count) + unsteady_term : 0;
      // An earthquake that lasts keeps a node's place, and its uplift at up to 65 times.
      const auto n_times = static_cast<double>(problem.initial_state->times_of_motion().size());
      arrays += n_times > 0 ? 7 * sizeof(double) + sizeof(float) * std::min(n_times, 65.) : 0;

      // The forcings of a patch share its arrays.
      double terms = 0, source = 0, potential = 0, damping = 0, pull = 0;
      for (const auto &forcing : problem.forcings)
      {
        const auto where = [&](const auto &holds)
        { return sample != nullptr ? sample->where(holds) : Occupancy(); };
        const forcing::Interface::Parts parts = forcing->parts();
        const Occupancy acts = where([&](const Place &place) { return forcing->acts_at(place); });
        source = std::max(source, parts.source ? acts.of_patches : 0);
        potential = std::max(potential, parts.potential ? acts.of_patches : 0);
        pull = std::max(pull, problem.is_thermal() && parts.source && parts.damping ? acts.of_patches : 0);
        if ((parts.source || parts.potential) && !forcing->is_steady())
          terms += acts.of_nodes * unsteady_term;

        // A damping that is the same everywhere is stored as one row.
        std::optional<double> usual;
        const auto *drag = dynamic_cast<const forcing::Drag *>(forcing.get());
        const auto varies = [&](const Place &place)
        {
          if (drag != nullptr && drag->has_map())
            return true;
          const auto [linear, quadratic, manning, relaxation] = forcing->damping(place);
          const double sum = linear + quadratic + manning;
          usual = usual.value_or(sum);
          return relaxation > 0 || sum != *usual;
        };
        damping = std::max(damping, parts.damping ? where(varies).of_patches : 0);
      }
      return water.of_patches * arrays + terms + source * reals(source::count) + potential * reals(1) +
             damping * reals(damping::count) + pull * reals(pull::count);
    }

    double bytes_of_blocks(const mesh::Domain &domain, const double per_node)
    {
      constexpr double halos = 1.12, edge_node = 300;
      double bytes = 0;
      for (const mesh::Block &block : domain.blocks)
        bytes += (halos * per_node * (block.size[0] + 0.5 * chunk_of(Precision::doubles)) + 2 * edge_node) *
                   block.size[1] +
                 2 * edge_node * block.size[0];
      return bytes;
    }
  }

  double estimate_bytes(const Problem &problem)
  {
    const Sample sample(problem);
    // Finding that a tile is land takes no memory, but a sea that the sample has missed would.
    return bytes_of_blocks(problem.domain, std::max(bytes_per_node(problem, &sample), 1.));
  }

  void require_room_for(const Problem &problem)
  {
    const double share = static_cast<double>(parallel::n_ranks_on_this_machine()) / parallel::n_ranks();
    parallel::agree(
      [&]
      {
        // Most problems fit whatever their coast is, which spares them the sample.
        if (share * bytes_of_blocks(problem.domain, bytes_per_node(problem, nullptr)) > available_memory())
          require_memory(share * estimate_bytes(problem), concat(problem.domain.n_nodes(), " nodes"),
                         problem.domain.origin,
                         "Use fewer nodes, or spread the run over more machines with MPI.");
      });
  }
}
