#include <rswe/base/stopwatch.h>
#include <rswe/base/text.h>
#include <rswe/inversion/adjoint_runs.h>
#include <rswe/inversion/source_sums.h>
#include <rswe/inversion/step_times.h>

#include <iomanip>

namespace rswe::inversion
{
  namespace
  {
    /**
     * Collective. Starts the @p level from b = M^-1 p, with the weights p of the gauge at @p place. The areas
     * of a tank or an ocean would make that look like a failure or like nothing, so b is divided by its
     * largest value, which is returned.
     */
    double start_from_gauge(stepping::Level &level, const Vec2 &place)
    {
      const grid::Probes probes(level.grid, {place});
      std::vector<grid::Probes::LocalNode> own_nodes;
      const std::vector<double> areas =
        probes.gather(1,
                      [&](const grid::Probes::LocalNode &node, double *area)
                      {
                        own_nodes.push_back(node);
                        *area = level.grid.patches[node.patch]->area(node.i, node.j);
                      });
      std::vector<double> heights(areas.size());
      double scale = 0;
      for (const auto &[number, weight] : probes.terms(0))
        scale = std::max(scale, std::abs(heights[number] += weight / areas[number]));

      level.change_state(
        [&](state::GridState &state)
        {
          state.progress.time = level.problem.context.start_time;
          for (std::size_t p = 0; p < state.n_patches(); ++p)
            state[p].storage(state::Array::swept).clear();
          for (const grid::Probes::LocalNode &node : own_nodes)
            state[node.patch]
              .array(state::Array::swept)
              .set(unknown::eta, node.i, node.j, heights[node.number] / scale);
        });
      return scale;
    }

    void require_room_for_responses(const AdjointCase &adjoint, const std::size_t n_gauges)
    {
      constexpr double most_values = 2e8;
      const Section output = adjoint.setup.parameters().subsection("Output");
      const Context &context = adjoint.setup.problem.context;
      const double count = (context.end_time - context.start_time) / adjoint.row_interval() *
                           static_cast<double>(n_gauges * adjoint.settings->subfaults.size());
      if (count > most_values)
        output.refuse("Gauge interval",
                      concat("the responses would have ", std::setprecision(3), count,
                             " values, and the limit is ", most_values),
                      "Choose a longer interval, or fewer gauges or subfaults.");
    }
  }

  Responses find_responses(AdjointCase &adjoint, const std::vector<std::size_t> &gauges,
                           const TakeSensitivity &take_sensitivity)
  {
    stepping::Level &level = *adjoint.level;
    const Context &context = level.problem.context;
    Log &log = adjoint.setup.parameters().log();
    require_room_for_responses(adjoint, gauges.size());
    log.info(concat(std::llround(level.n_wet()), " wet nodes, time step ", std::setprecision(4),
                    level.longest_step(), " s; subfaults: ", adjoint.settings->subfaults.size(),
                    "; runs, one for each gauge: ", gauges.size()));

    if (take_sensitivity && level.grid.dissipation == 0)
      log.info("Note: without `Discretization/Dissipation`, the mesh's shortest waves leave stripes in the "
               "maps of sensitivity.");

    SourceSums sums(level.state(), adjoint.settings->subfaults);
    Responses responses;
    responses.n_sources = adjoint.settings->subfaults.size();
    for (const std::size_t g : gauges)
    {
      Responses::Gauge &gauge =
        responses.gauges.emplace_back(Responses::Gauge{adjoint.gauges->names[g], adjoint.gauges->places[g]});
      const double scale = start_from_gauge(level, gauge.place);
      std::optional<Sensitivity> sensitivity;
      if (take_sensitivity)
        sensitivity.emplace(level.state(),
                            adjoint.settings->sensitivity_time.value_or(10 * level.longest_step()));

      StepTimes times(adjoint.setup.parameters().subsection("Output"), context);
      responses.times.clear();
      const Stopwatch clock;
      for (double next_report = 2;; level.step_towards(times.next(level.longest_step())))
      {
        if (times.reach(level.time()))
        {
          responses.times.push_back(level.time());
          sums.add_time();
        }
        if (sensitivity)
          sensitivity->observe(scale);
        if (level.time() >= context.end_time)
          break;
        if (clock.seconds() > next_report)
        {
          next_report += std::max(2., 0.1 * next_report);
          log.progress(
            concat("Gauge ", excerpt(gauge.name), ": t = ", level.time(), " of ", context.end_time));
        }
      }

      gauge.values = sums.take();
      for (double &value : gauge.values)
        value *= scale;
      if (!parallel::is_root())
        gauge.values = std::vector<double>();
      if (sensitivity)
        take_sensitivity(g, *sensitivity);
    }
    return responses;
  }
}
