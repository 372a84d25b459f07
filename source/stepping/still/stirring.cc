#include <rswe/base/parallel.h>
#include <rswe/forcing/river.h>
#include <rswe/stepping/still/stirring.h>

#include <algorithm>

namespace rswe::stepping
{
  namespace
  {
    /// Whether the @p problem has a term that changes still water wherever that is.
    bool stirs_everywhere(const Problem &problem)
    {
      return problem.flow_source != nullptr || std::any_of(problem.tracers.begin(), problem.tracers.end(),
                                                           std::mem_fn(&Tracer::changes_at_rest));
    }
  }

  Stirring::Stirring(const state::PatchState &water, const PatchTerms &terms, const double level)
    : water(water),
      patch(water.patch),
      terms(terms),
      level(level),
      tolerance(patch.problem.settings.still_water_tolerance.value()),
      forced(patch)
  {
    if (stirs_everywhere(patch.problem))
      patch.for_each_active([&](const int i, const int j) { forced.add(i, j); });
    else
      add_forced_chunks();
  }

  void Stirring::add_forced_chunks()
  {
    if (terms.forcing.largest_relaxation > 0)
      patch.for_each_active(
        [&](const int i, const int j)
        {
          if (terms.forcing.damping(damping::relaxation, i, j) > 0)
            forced.add(i, j);
        });

    std::vector<mesh::NodeGeometry> nodes;
    for (const auto &forcing : patch.problem.forcings)
      if (const auto *river = dynamic_cast<const forcing::River *>(forcing.get()))
      {
        for (const auto &[block, i, j, density] : river->mouth)
          if (block == patch.tile.block && patch.tile.box.contains(i, j))
            forced.add(i - patch.tile.box.first[0], j - patch.tile.box.first[1]);
      }
      else if (forcing->parts().source || forcing->parts().potential)
      {
        if (nodes.empty())
          nodes = patch.sample_geometry(patch.inner);
        patch.for_each_active(
          [&](const int i, const int j)
          {
            if (!forced.holds(i, j) &&
                forcing->acts_at({nodes[patch.inner.index(i, j)].coordinates, patch.rest_depth(i, j)}))
              forced.add(i, j);
          });
      }
  }

  template <typename Value>
  bool Stirring::is_at_rest(const int first, const int j) const
  {
    constexpr std::ptrdiff_t chunk =
      chunk_of(std::is_same_v<Value, float> ? Precision::floats : Precision::doubles);
    const Value *const unknowns = &water.array(state::Array::swept).as<Value>()(0, first, j);
    const Value *const node = &patch.geometry.view().as<Value>()(0, first, j);
    const bool has_flooding = patch.problem.has_flooding();
    const int count = std::min<int>(chunk, patch.inner.size[0] - first);
    const auto at_rest = static_cast<Value>(level), limit = static_cast<Value>(tolerance);

    // The first elevation settles most chunks that are stirred, without a look at their geometry.
    if (!has_flooding && std::abs(unknowns[unknown::eta * chunk] - at_rest) > limit &&
        !patch.is_land(first, j))
      return false;

    // These are the squares of the three heights, of which only the largest counts.
    Value squares[chunk];
    const auto inverse_gravity = static_cast<Value>(1 / patch.problem.context.gravity);
    // Without flooding, the bed never takes the place of the level.
    const auto least_depth = static_cast<Value>(has_flooding ? -HUGE_VAL : HUGE_VAL);
#pragma omp simd
    for (int i = 0; i < chunk; ++i)
    {
      const Value elevation = unknowns[unknown::eta * chunk + i], u_q = unknowns[unknown::u_q * chunk + i],
                  u_r = unknowns[unknown::u_r * chunk + i], rest_depth = node[geometry::depth * chunk + i];
      const Value height = elevation - maximum(at_rest, -maximum(rest_depth, least_depth));
      const Value speed_squared =
        u_q * (node[geometry::g_qq * chunk + i] * u_q + 2 * node[geometry::g_qr * chunk + i] * u_r) +
        node[geometry::g_rr * chunk + i] * u_r * u_r;
      squares[i] = maximum(height * height, speed_squared * (rest_depth + elevation) * inverse_gravity);
    }
    for (int i = 0; i < chunk && patch.problem.is_thermal(); ++i)
      squares[i] = maximum(squares[i], unknowns[thermal_unknown::content * chunk + i] *
                                         unknowns[thermal_unknown::content * chunk + i]);

    for (int i = 0; i < count; ++i)
      if (squares[i] > limit * limit && !patch.is_land(first + i, j))
        return false;
    return true;
  }

  template <typename Value>
  bool Stirring::is_moving(const int first, const int j) const
  {
    const NodeView<const Value> unknowns = water.array(state::Array::swept).as<Value>();
    const Value *const u_q = &unknowns(unknown::u_q, first, j), *const u_r =
                                                                  &unknowns(unknown::u_r, first, j);
    for (int i = 0; i < std::min(forced.chunk, patch.inner.size[0] - first); ++i)
      if (u_q[i] != 0 || u_r[i] != 0)
        return true;
    return false;
  }

  Stirring::Found Stirring::find(const ChunkSet &suspects, const double start, const double end) const
  {
    const bool is_single = patch.precision() == Precision::floats;
    ChunkSet stirred = forced, moving(patch);
    for (int j = 0; j < stirred.n_rows(); ++j)
    {
      ChunkSet::Row left = suspects.row(j) & ~forced.row(j);
      for (int first = 0; left != 0; first += stirred.chunk, left >>= 1)
      {
        if ((left & 1) == 0)
          continue;
        if (!(is_single ? is_at_rest<float>(first, j) : is_at_rest<double>(first, j)))
          stirred.add(first, j);
        else if (is_single ? is_moving<float>(first, j) : is_moving<double>(first, j))
          moving.add(first, j);
      }
    }
    // The start comes last, since the first stage needs that data again.
    add_driven_boundaries(end, stirred);
    add_driven_boundaries(start, stirred);
    return {std::move(stirred), std::move(moving)};
  }

  /// Any current in the data counts, because the weakest would fill a basin in the end. A rim's data is NaN
  /// where it is a wall.
  void Stirring::add_driven_boundaries(const double time, ChunkSet &stirred) const
  {
    const double g = patch.problem.context.gravity;
    const bool has_flooding = patch.problem.has_flooding();
    for (const BoundaryTerm &boundary : terms.boundaries)
    {
      const std::vector<boundary::Trace<double>> &outside = boundary.data_at(time);
      for (std::size_t n = 0; n < outside.size(); ++n)
      {
        const boundary::Trace<double> &data = outside[n];
        const double at_rest = has_flooding ? std::max(level, -data.rest_depth) : level;
        if (!std::isnan(data.elevation) && (std::abs(data.elevation - at_rest) > tolerance || data.u_n != 0 ||
                                            data.u_s != 0 || data.gravity != g))
          stirred.add(boundary.edge.nodes[n].i, boundary.edge.nodes[n].j);
      }
    }
  }

  double prevailing_level(const state::GridState &state)
  {
    constexpr int spacing = 4, halvings = 60;
    std::vector<double> sample;
    for (std::size_t p = 0; p < state.n_patches(); ++p)
    {
      const Box &in_block = state[p].patch.tile.box;
      state[p].patch.for_each_active(
        [&](const int i, const int j)
        {
          if ((in_block.first[0] + i) % spacing == 0 && (in_block.first[1] + j) % spacing == 0 &&
              state[p].is_wet(i, j))
            sample.push_back(state[p].elevation(i, j));
        });
    }
    std::sort(sample.begin(), sample.end());
    const double count = parallel::sum(static_cast<double>(sample.size()));
    if (count == 0)
      return 0;

    double low = -parallel::max(sample.empty() ? -HUGE_VAL : -sample.front());
    double high = parallel::max(sample.empty() ? -HUGE_VAL : sample.back());
    for (int n = 0; n < halvings; ++n)
    {
      const double middle = (low + high) / 2;
      const auto up_to_middle = std::upper_bound(sample.begin(), sample.end(), middle) - sample.begin();
      (2 * parallel::sum(static_cast<double>(up_to_middle)) < count ? low : high) = middle;
    }
    return high;
  }
}
