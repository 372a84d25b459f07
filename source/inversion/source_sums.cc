#include <rswe/base/memory.h>
#include <rswe/base/text.h>
#include <rswe/inversion/source_sums.h>
#include <rswe/kernel/products.h>

#include <utility>

namespace rswe::inversion
{
  namespace
  {
    using kernel::ProductTask;

    constexpr std::size_t times_together = 8 * ProductTask::fields_together;
    constexpr int nodes_in_stretch = 4000;

    std::size_t round_up(const std::size_t count, const std::size_t step)
    {
      return (count + step - 1) / step * step;
    }
  }

  SourceSums::SourceSums(const state::GridState &state, const Subfaults &subfaults)
    : state(state), n_sources(subfaults.size()), n_columns(round_up(n_sources, ProductTask::columns_together))
  {
    const double of_this_machine =
      state.grid.n_active * parallel::n_ranks_on_this_machine() / parallel::n_ranks();
    for (std::size_t p = 0; p < state.n_patches(); ++p)
    {
      const Box &inner = state[p].patch.inner;
      const int rows = nodes_in_stretch / inner.size[0];
      for (int j = 0; j < inner.size[1]; j += rows)
        stretches.push_back({p, {{0, j}, {inner.size[0], std::min(rows, inner.size[1] - j)}}});
    }
    parallel::agree(
      [&]
      {
        require_memory(of_this_machine *
                           static_cast<double>((n_columns + times_together + 1) * sizeof(double)) +
                         parallel::n_ranks_on_this_machine() * resident_memory(),
                       concat("the uplifts of ", n_sources, " subfaults"), subfaults.origin,
                       "Use fewer subfaults or nodes, or spread the run over more machines with MPI.");
        parallel::for_each(stretches.size(), [&](const std::size_t s) { fill(stretches[s], subfaults); });
      });
  }

  void SourceSums::fill(Stretch &stretch, const Subfaults &subfaults) const
  {
    const state::PatchState &water = state[stretch.patch];
    const grid::Patch &patch = water.patch;
    const std::vector<mesh::NodeGeometry> nodes = patch.sample_geometry(stretch.box);
    std::vector<std::pair<Place, double>> places;
    stretch.box.for_each(
      [&](const int i, const int j)
      {
        if (patch.is_land(i, j))
          return;
        stretch.elevations.push_back(&water.array(state::Array::swept).as<double>()(unknown::eta, i, j));
        places.push_back(
          {{nodes[stretch.box.index(i, j)].coordinates, patch.rest_depth(i, j)}, patch.area(i, j)});
      });

    stretch.waiting.resize(times_together * places.size());
    stretch.weighted_uplifts.resize(n_columns * places.size());
    double *columns = stretch.weighted_uplifts.data();
    for (const auto &[place, area] : places)
    {
      subfaults.uplift->lift_by_each(place, columns);
      for (std::size_t s = 0; s < n_sources; ++s)
        if (!std::isfinite(columns[s] *= area))
          throw InputError(subfaults.model.faults[s].origin,
                           "the uplift is not finite at " +
                             patch.problem.domain.surface.describe(place.coordinates),
                           "Check the fault, and the mesh's coordinate system.");
      columns += n_columns;
    }
  }

  void SourceSums::add_time()
  {
    parallel::for_each(stretches.size(),
                       [&](const std::size_t s)
                       {
                         double *to =
                           stretches[s].waiting.data() + n_waiting * stretches[s].elevations.size();
                         for (const double *elevation : stretches[s].elevations)
                           *to++ = *elevation;
                       });
    if (++n_waiting == times_together)
      sum_waiting_times();
  }

  void SourceSums::sum_waiting_times()
  {
    const kernel::AddProducts add_products =
      kernel::product_function(state.grid.problem.settings.instruction_set);
    const std::size_t n_fields = round_up(n_waiting, ProductTask::fields_together);
    parallel::for_each(stretches.size(),
                       [&](const std::size_t s)
                       {
                         Stretch &own = stretches[s];
                         own.sums.assign(n_fields * n_columns, 0);
                         add_products({own.elevations.size(), n_fields, n_columns, own.waiting.data(),
                                       own.elevations.size(), own.weighted_uplifts.data(), own.sums.data()});
                       });

    std::vector<double> sums(n_waiting * n_sources);
    for (const Stretch &stretch : stretches)
      for (std::size_t t = 0; t < n_waiting; ++t)
        for (std::size_t s = 0; s < n_sources; ++s)
          sums[t * n_sources + s] += stretch.sums[t * n_columns + s];
    parallel::sum(sums);
    found.insert(found.end(), sums.begin(), sums.end());
    n_waiting = 0;
  }

  std::vector<double> SourceSums::take()
  {
    if (n_waiting > 0)
      sum_waiting_times();
    return std::exchange(found, {});
  }
}
