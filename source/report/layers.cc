#include <rswe/base/text.h>
#include <rswe/output/fields/node_peaks.h>
#include <rswe/report/layers.h>
#include <rswe/report/wording.h>

namespace rswe::report
{
  namespace
  {
    using Palette = formats::ColorScale::Palette;
    using state::GridState;
    using state::PatchState;

    /// One of the peaks, where there has been water. Films on the ground do not count.
    NodeValue peak_where_wet(const Run &run, float output::NodePeaks::*peak)
    {
      return [peak, time = run.sound_time()](const GridState &grid, const PatchState &water, const int i,
                                             const int j)
      {
        const output::NodePeaks peaks(grid, water, i, j, time);
        return (peaks.was_wet || is_sea(grid, water, i, j)) && std::isfinite(peaks.*peak) ? peaks.*peak : NAN;
      };
    }

    Layer relief_layer()
    {
      return {"Relief", "The bed as the model has it.", "height of the bed (m)", Palette::relief,
              [](const GridState &, const PatchState &water, const int i, const int j)
              { return -water.patch.rest_depth(i, j); }};
    }

    Layer highest_water_layer(const Run &run)
    {
      return {"Highest water", "The highest elevation that each place has had.", "highest elevation (m)",
              Palette::heat, peak_where_wet(run, &output::NodePeaks::elevation)};
    }

    Layer highest_speed_layer(const Run &run)
    {
      return {"Fastest current", "The highest speed that each place has had.", "highest speed (m/s)",
              Palette::speed, peak_where_wet(run, &output::NodePeaks::speed)};
    }

    Layer arrival_layer(const Run &run)
    {
      const double start = run.problem().context.start_time,
                   threshold = run.problem().settings.arrival_threshold.value_or(0);
      const TimeUnit unit = time_unit(run.time() - start);
      const auto arrival =
        [start, seconds = unit.seconds, time = peak_where_wet(run, &output::NodePeaks::arrival)](
          const GridState &grid, const PatchState &water, const int i, const int j)
      { return (time(grid, water, i, j) - start) / seconds; };
      return {"Arrival time",
              concat("When the water had first moved by ", threshold, " m."),
              "time since the start (" + unit.name + ")",
              Palette::time,
              arrival,
              "not reached",
              true};
    }

    Layer flood_layer()
    {
      return {"Flood",
              "The greatest depth on ground that was dry at the start.",
              "greatest depth (m)",
              Palette::water,
              [](const GridState &grid, const PatchState &water, const int i, const int j)
              {
                const output::NodePeaks peaks(grid, water, i, j, std::nullopt);
                return peaks.was_wet && !is_sea(grid, water, i, j) ? peaks.depth : NAN;
              },
              "water at the start"};
    }

    /// A present value where there is water, which is infinite if the state has broken down there.
    NodeValue where_wet(const std::function<double(const PatchState &, int, int)> &value)
    {
      return [value](const GridState &grid, const PatchState &water, const int i, const int j)
      {
        if (!std::isfinite(static_cast<float>(water.elevation(i, j) + water.speed_squared(i, j))))
          return HUGE_VAL;
        const bool is_dry =
          water.patch.problem.has_flooding() &&
          water.flow_depth(i, j) <= (is_sea(grid, water, i, j) ? water.dry_depth : grid.grid.flood_depth);
        return is_dry ? NAN : value(water, i, j);
      };
    }

    Layer buoyancy_layer(const Run &run)
    {
      return {
        "Buoyancy at the end", "At " + moment(run.problem().context, run.time()) + '.', "buoyancy (m/s²)",
        Palette::heat,
        where_wet([](const PatchState &water, const int i, const int j) { return water.buoyancy(i, j); })};
    }

    Layer tracer_layer(const Run &run, const std::size_t n)
    {
      const std::string &name = run.problem().tracers[n].name;
      return {"Tracer " + name + " at the end",
              "At " + moment(run.problem().context, run.time()) + '.',
              name,
              run.grids.front()->progress.tracers[n].lowest < 0 ? Palette::signed_values : Palette::heat,
              where_wet([n](const PatchState &water, const int i, const int j)
                        { return water.array(state::Array::carried)(static_cast<int>(n), i, j); }),
              "dry"};
    }
  }

  std::vector<Layer> present_layers(const Run &run)
  {
    const std::string when = run.has_failed() ? " at the failure" : " at the end",
                      caption = "At " + moment(run.problem().context, run.time_of_failure()) + '.';
    return {
      {"Elevation" + when, caption, "elevation (m)", Palette::signed_values,
       where_wet([](const PatchState &water, const int i, const int j) { return water.elevation(i, j); }),
       "dry"},
      {"Current" + when, caption, "speed (m/s)", Palette::speed,
       where_wet([](const PatchState &water, const int i, const int j)
                 { return std::sqrt(water.speed_squared(i, j)); }),
       "dry"}};
  }

  std::vector<Layer> flood_layers()
  {
    return {relief_layer(), flood_layer()};
  }

  std::vector<Layer> layers_of(const Run &run, const GridState &state)
  {
    const Problem &problem = state.grid.problem;
    std::vector<Layer> layers = {relief_layer()};
    if (run.has_peaks())
      layers.insert(layers.end(), {highest_water_layer(run), arrival_layer(run),
                                   problem.has_flooding() ? flood_layer() : highest_speed_layer(run)});
    else if (!run.has_failed())
      for (Layer &layer : present_layers(run))
        layers.push_back(std::move(layer));
    if (problem.is_thermal() && !run.has_failed())
      layers.push_back(buoyancy_layer(run));
    for (std::size_t n = 0; n < run.n_tracers_shown() && !run.has_failed(); ++n)
      layers.push_back(tracer_layer(run, n));
    return layers;
  }
}
