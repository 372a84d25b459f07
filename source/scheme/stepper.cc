#include <rswe/base/text.h>
#include <rswe/scheme/diagnostics.h>
#include <rswe/scheme/failure.h>
#include <rswe/scheme/runge_kutta.h>
#include <rswe/scheme/stepper.h>

namespace rswe::scheme
{
  std::vector<NodeView<double>> states_of(const Grid &grid)
  {
    std::vector<NodeView<double>> states;
    states.reserve(grid.patches.size());
    for (const auto &patch : grid.patches)
      states.push_back(patch->state);
    return states;
  }

  double default_cfl(const int order)
  {
    constexpr std::array<double, 4> by_order = {1.2, 1.0, 0.9, 0.65};
    return by_order.at(order / 2 - 1);
  }

  Stepper::Stepper(const Grid &grid) : grid(grid), equations(grid, states_of(grid))
  {
    const Problem &problem = grid.problem;
    now.time = problem.context.start_time;
    now.wave_rate = fastest_wave(grid).value;
    safe_number = default_cfl(problem.domain.order) / penalty_stiffness(grid);

    constexpr double absurd_speedup = 1e3, absurd_growth = 1e6;
    const double elevation = largest(grid, [](const Patch &patch, const int i, const int j)
                                     { return std::abs(patch.elevation(i, j)); })
                               .value;
    wave_rate_limit = absurd_speedup * now.wave_rate;
    elevation_limit = absurd_growth * std::max(grid.greatest_depth, elevation);
  }

  double Stepper::unit_step() const
  {
    const std::optional<double> &speed = grid.problem.settings.reference_speed;
    return 1 / (speed ? *speed * grid.densest : now.wave_rate);
  }

  double Stepper::longest_step() const
  {
    if (const std::optional<double> &fixed = grid.problem.settings.time_step)
      return *fixed;
    return std::min(cfl() * unit_step(), grid.fastest_turning > 0 ? 1 / grid.fastest_turning : HUGE_VAL);
  }

  void Stepper::step_towards(const double target)
  {
    // Round-off in the times must not add a step.
    const double span = target - now.time;
    const double slack = 1e-9 * span + 4 * std::numeric_limits<double>::epsilon() * std::abs(target);
    const double steps_left = std::max(1., std::ceil((span - slack) / longest_step()));
    const double dt = span / steps_left;
    if (now.time + dt == now.time)
      throw RunError(
        concat("at t = ", now.time, " the time step ", dt, " is lost in the round-off of the time"),
        "Measure time from nearer the start, with `Start date` for the calendar.");

    Budget increment, change;
    kernel::Survey survey;
    for (const runge_kutta::Stage &stage : runge_kutta::stages)
    {
      const auto result =
        equations.apply({now.time + stage.c * dt, stage.a, stage.b, dt, dt,
                         &stage == &runge_kutta::stages.back(), &stage == &runge_kutta::stages.front()});
      survey = result.survey;

      // The budget is one more set of unknowns of the same method.
      Budget next;
      next.add(stage.a, increment);
      next.add(dt, result.rates);
      increment = next;
      change.add(stage.b, increment);
    }

    const bool is_sound =
      survey.is_sound && survey.wave_rate < wave_rate_limit && survey.largest_elevation < elevation_limit;
    std::vector<double> worst = {is_sound ? survey.wave_rate : 0, is_sound ? 0. : 1.,
                                 equations.has_failed() ? 1. : 0.};
    parallel::max(worst);
    if (worst[2] > 0)
      equations.rethrow_failure();
    if (worst[1] > 0)
      throw explain_failure(grid, now.time + dt, dt * now.wave_rate, safe_number);

    std::vector<double> terms = {change.volume_inflow, change.volume_forcing, change.energy_boundary,
                                 change.energy_dissipation, change.energy_forcing};
    parallel::sum(terms);
    now.budget.add(1, {terms[0], terms[1], terms[2], terms[3], terms[4]});
    now.wave_rate = worst[0];
    now.time = steps_left == 1 ? target : now.time + dt;
    ++now.steps;
  }

  void Stepper::restore(const Progress &saved)
  {
    now = saved;
    equations.publish();
  }
}
