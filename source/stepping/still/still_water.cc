#include <rswe/stepping/still/still_water.h>

namespace rswe::stepping
{
  namespace
  {
    double fastest_wave_at_rest(const grid::Patch &patch, const double level)
    {
      const equations::Constants constants = patch.problem.constants();
      double fastest = 0;
      const auto search = [&](const auto system)
      {
        patch.for_each_active(
          [&](const int i, const int j)
          {
            const equations::Geometry<double> node = patch.node(i, j);
            const auto [along_q, along_r] = equations::wave_rates(
              system.carrier(equations::Unknowns<double>{level, {0, 0}}, node, constants),
              constants.gravity * std::max(system.depth(node.rest_depth, level), 0.), node);
            fastest = std::max({fastest, along_q, along_r});
          });
      };
      equations::with_system(patch.problem.system(), search);
      return fastest;
    }

    /// The chunks of a @p strip, as bits.
    ChunkSet::Row chunks_of(const Strip &strip, const ChunkSet &set)
    {
      return 2 * set.bit(strip.end - 1) - set.bit(strip.begin);
    }
  }

  StillWater::StillWater(const state::GridState &state, const std::vector<std::optional<PatchTerms>> &terms,
                         Operator<Real> &sweeps)
    : state(state), sweeps(sweeps), widen(state.grid)
  {
    const double level = prevailing_level(state);
    parallel::agree(
      [&]
      {
        for (std::size_t p = 0; p < state.n_patches(); ++p)
        {
          patches.push_back({Stirring(state[p], *terms[p], level)});
          awake.emplace_back(state[p].patch);
          wave_rate_at_rest = std::max(wave_rate_at_rest, fastest_wave_at_rest(state[p].patch, level));
        }
      });
    wave_rate_at_rest = parallel::max(wave_rate_at_rest);
  }

  void StillWater::start_step(const double dt)
  {
    const double time = state.progress.time;
    std::vector<ChunkSet> moving = awake;
    const auto find_stirred = [&](const std::size_t p)
    {
      Stirring::Found found =
        patches[p].stirring.find(knows_state ? awake[p] : widen.active(p), time, time + dt);
      awake[p] = std::move(found.stirred);
      moving[p] = std::move(found.moving);
    };
    parallel::agree([&] { parallel::for_each(patches.size(), find_stirred); });
    // Fronts change nodes that no sweep does.
    knows_state = !state.grid.problem.has_flooding();

    widen(awake);
    parallel::for_each(patches.size(),
                       [&](const std::size_t p)
                       {
                         for (int j = 0; j < awake[p].n_rows(); ++j)
                           awake[p][j] |= moving[p].row(j);
                         if (state.grid.problem.has_flooding())
                           keep_coasts_awake(p);
                         cut_strips(p);
                         sweeps.take_strips(p, patches[p].strips, patches[p].first_strips);
                       });
  }

  /// Fronts are updated at all times, and the nodes beside them must take the water that they give.
  void StillWater::keep_coasts_awake(const std::size_t patch)
  {
    const state::Mask &mask = state[patch].mask;
    for (int j = 0; j < awake[patch].n_rows(); ++j)
      for (int n = mask.first_strips()[j]; n < mask.first_strips()[j + 1]; ++n)
        if (const Strip &strip = mask.strips()[n]; is_near_land(strip.path))
          awake[patch][j] |= chunks_of(strip, awake[patch]);
  }

  void StillWater::cut_strips(const std::size_t patch)
  {
    OfPatch &own = patches[patch];
    const ChunkSet &swept = awake[patch];
    const state::Mask &mask = state[patch].mask;
    const kernel::PatchView &view = sweeps.view(patch);
    const int lead = sbp::halo_width(view.order, static_cast<bool>(view.dissipation));
    const int reach = std::max(sbp::closure_reach(view.order), sbp::difference_order(view.order));

    own.strips.clear();
    own.first_strips.assign(1, 0);
    own.has_skipped_water = false;
    for (int j = 0; j < swept.n_rows(); ++j)
    {
      // While the sweep passes row j, it forms the fluxes of row j + lead. A chunk is needed if a stencil of
      // a swept one reaches it in either row.
      const ChunkSet::Row needed = swept.in_rows(j - reach, j + lead + reach) |
                                   ChunkSet::with_neighbors(swept.row(j) | swept.row(j + lead));
      for (int n = mask.first_strips()[j]; n < mask.first_strips()[j + 1]; ++n)
      {
        const auto [begin, end, whole] = mask.strips()[n];
        const ChunkSet::Row is_swept = has_water(whole) ? swept.row(j) : 0;
        ChunkSet::Row bit = swept.bit(begin);
        for (int first = begin; first < end; first += swept.chunk, bit <<= 1)
        {
          const Path if_needed = has_water(whole) && (is_swept & bit) == 0 ? Path::held : whole;
          const Path path = (needed & bit) != 0 ? if_needed : Path::skipped;
          if (first == 0 || own.strips.back().path != path)
            own.strips.push_back({first, first, path});
          own.strips.back().end = std::min(first + swept.chunk, end);
        }
        if (has_water(whole))
        {
          own.tally.all += end - begin;
          own.has_skipped_water =
            own.has_skipped_water || (chunks_of(mask.strips()[n], swept) & ~is_swept) != 0;
        }
      }
      own.first_strips.push_back(static_cast<int>(own.strips.size()));
    }
    for (const auto &[begin, end, path] : own.strips)
      own.tally.swept += has_water(path) ? end - begin : 0;
  }

  void StillWater::finish_step(kernel::Survey &survey)
  {
    for (std::size_t p = 0; p < patches.size(); ++p)
    {
      sweeps.take_strips(p, state[p].mask.strips(), state[p].mask.first_strips());
      if (patches[p].has_skipped_water)
        survey.wave_rate = std::max(survey.wave_rate, wave_rate_at_rest);
    }
  }

  StillWater::Tally StillWater::tally() const
  {
    Tally sum;
    for (const OfPatch &own : patches)
      sum = {sum.all + own.tally.all, sum.swept + own.tally.swept};
    return {parallel::sum(sum.all), parallel::sum(sum.swept)};
  }
}
