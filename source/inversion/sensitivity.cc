#include <rswe/inversion/sensitivity.h>
#include <rswe/output/maps/netcdf_map.h>

namespace rswe::inversion
{
  Sensitivity::Sensitivity(const state::GridState &state, const double time_constant)
    : state(state), time_constant(time_constant), last_time(state.grid.problem.context.start_time)
  {
    parallel::agree(
      [&]
      {
        for (const auto &patch : state.grid.patches)
          patches.emplace_back(n_components, patch->inner);
      });
  }

  void Sensitivity::observe(const double scale)
  {
    const double time = state.progress.time, delay = time - state.grid.problem.context.start_time;
    const double share = time_constant > 0 ? -std::expm1((last_time - time) / time_constant) : 1;
    last_time = time;
    const auto observe_patch = [&](const std::size_t p)
    {
      NodeArray<double> &kept = patches[p];
      state[p].patch.for_each_active(
        [&](const int i, const int j)
        {
          const double level = kept(followed, i, j) +=
            share * (scale * state[p].elevation(i, j) - kept(followed, i, j));
          if (std::abs(level) > kept(greatest, i, j))
          {
            kept(greatest, i, j) = std::abs(level);
            kept(time_of_greatest, i, j) = delay;
          }
        });
    };
    parallel::for_each(patches.size(), observe_patch);
  }

  const NodeArray<double> &Sensitivity::of(const state::PatchState &water) const
  {
    return patches[state.grid.local_index[water.patch.tile_index]];
  }

  double Sensitivity::height(const state::PatchState &water, const int i, const int j) const
  {
    constexpr double cubic_kilometer = 1e9;
    return cubic_kilometer * of(water)(greatest, i, j);
  }

  double Sensitivity::delay(const state::PatchState &water, const int i, const int j) const
  {
    return of(water)(time_of_greatest, i, j);
  }

  void Sensitivity::write(output::Folder &folder, const std::string &name) const
  {
    const auto evaluate = [this](const state::PatchState &water)
    {
      std::vector<float> values;
      water.patch.inner.for_each(
        [&](const int i, const int j)
        {
          values.insert(values.end(),
                        {static_cast<float>(height(water, i, j)), static_cast<float>(delay(water, i, j))});
        });
      return values;
    };
    const output::MapFields fields = {
      {{"sensitivity", "greatest elevation at the gauge for a volume of water that is lifted here", "m km-3",
        "", true},
       {"delay", "time from that uplift to that elevation", "s", "", true}},
      evaluate};
    const output::MapGrid map(state.grid, {});
    output::NetcdfMap(folder, name, map, fields.labels, false, nullptr)
      .write({state, map}, fields, state.progress.time);
  }
}
