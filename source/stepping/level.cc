#include <rswe/base/text.h>
#include <rswe/problem/is_hot_start.h>
#include <rswe/stepping/fronts/fronts.h>
#include <rswe/stepping/level.h>
#include <rswe/stepping/memory_estimate.h>
#include <rswe/stepping/moving_ground.h>
#include <rswe/stepping/still/still_water.h>
#include <rswe/stepping/sweep_fluxes.h>
#include <rswe/stepping/tracers/tracers.h>

#include <limits>
#include <utility>

namespace rswe::stepping
{
  namespace
  {
    const Problem &fitting_into_memory(const Problem &problem)
    {
      require_room_for(problem);
      return problem;
    }

    std::vector<std::optional<PatchTerms>> terms_of(const grid::Grid &grid)
    {
      std::vector<std::optional<PatchTerms>> terms(grid.patches.size());
      parallel::agree(
        [&] {
          parallel::for_each(terms.size(), [&](const std::size_t p) { terms[p].emplace(*grid.patches[p]); });
        });
      return terms;
    }

    void set_step(std::vector<std::optional<PatchTerms>> &terms, const double length)
    {
      for (std::optional<PatchTerms> &patch : terms)
        patch->set_step(length);
    }
  }

  Level::Level(const Problem &problem, std::vector<state::Variable> variables)
    : problem(fitting_into_memory(problem)),
      method(time_method(problem.settings.time_method)),
      grid(problem),
      present(grid, std::move(variables)),
      terms(terms_of(grid)),
      sweeps(present, terms, present.arrays(state::Array::swept)),
      own_fronts(problem.has_flooding() ? std::make_unique<Fronts>(present, terms, sweeps) : nullptr),
      tracers(problem.tracers.empty() ? nullptr
                                      : std::make_unique<Tracers>(present, terms, sweeps, own_fronts.get())),
      ground(MovingGround::is_part_of(problem) ? std::make_unique<MovingGround>(grid, present) : nullptr),
      still(problem.settings.still_water_tolerance ? std::make_unique<StillWater>(present, terms, sweeps)
                                                   : nullptr),
      wet_nodes(grid.n_active)
  {
    present.outflows = [this](const std::vector<grid::Face> &faces) { return outflows(faces); };
    fastest_local_rate = grid.largest_coriolis;
    for (const std::optional<PatchTerms> &patch : terms)
      fastest_local_rate = std::max(fastest_local_rate, patch->forcing.largest_relaxation);
    fastest_local_rate = parallel::max(fastest_local_rate);

    constexpr double absurd_speedup = 1e3, absurd_growth = 1e6;
    const state::Extreme elevation =
      largest(present, [](const state::PatchState &water, const int i, const int j)
              { return std::abs(water.elevation(i, j)); });
    // Ground that starts dry has no scale of its own, so a metre of water stands in.
    const double depth = own_fronts ? 1 : 0;
    wave_rate_limit =
      absurd_speedup * std::max(present.progress.wave_rate,
                                std::sqrt(problem.context.gravity * depth) * grid.inverse_least_spacing);
    elevation_limit = absurd_growth * std::max({grid.greatest_depth, elevation.value, depth});
    if (ground)
      follow_ground();
    else
      survey_given_state();
  }

  Level::~Level() = default;

  double Level::safe_cfl() const
  {
    return method.safe_cfl.at(problem.domain.order / 2 - 1) / stiffness;
  }

  double Level::unit_step() const
  {
    const std::optional<double> &speed = problem.settings.reference_speed;
    return 1 / (speed ? *speed * grid.inverse_least_spacing : present.progress.wave_rate);
  }

  double Level::longest_step() const
  {
    if (const std::optional<double> &fixed = problem.settings.time_step)
      return *fixed;
    return std::min({cfl() * unit_step(), fastest_local_rate > 0 ? 1 / fastest_local_rate : HUGE_VAL,
                     tracers ? tracers->longest_step() : HUGE_VAL});
  }

  Level::Step Level::plan_step(const double target, const double longest) const
  {
    RSWE_ASSERT(target > time());
    // Round-off in the times must not add a step.
    const double span = target - time();
    const double slack = 1e-9 * span + 4 * std::numeric_limits<double>::epsilon() * std::abs(target);
    const double steps_left = std::max(1., std::ceil((span - slack) / longest));
    const double dt = span / steps_left;
    if (time() + dt == time())
      throw RunError(
        concat("at t = ", time(), " the time step ", dt, " is lost in the round-off of the time"),
        "Measure time from nearer the start, with `Start date` for the calendar.");

    return {dt, steps_left == 1 ? target : time() + dt};
  }

  void Level::step_towards(const double target, const Adjustment &adjust)
  {
    if (ground && ground->moves_between(time(), plan_step(target, longest_step()).end))
      step_on_moving_ground(target, adjust);
    else
      step_on_still_ground(target, adjust);
  }

  /**
   * The ground moves for half of the step, the water then flows for all of it, and the ground moves for the
   * other half (Strang 1968). That is of second order, and loses none of a slip that is shorter than the
   * step.
   */
  void Level::step_on_moving_ground(const double target, const Adjustment &adjust)
  {
    ground->move_to(time() + plan_step(target, longest_step()).dt / 2);
    follow_ground();
    step_on_still_ground(target,
                         [&](state::GridState &state)
                         {
                           ground->move_to(time());
                           if (adjust)
                             adjust(state);
                           return true;
                         });
    follow_ground();
  }

  void Level::follow_ground()
  {
    change_state([](state::GridState & /*state*/) {});
    if (ground->has_settled_at(time()))
      ground.reset();
  }

  void Level::skip_to(const double time)
  {
    const double before = std::exchange(present.progress.time, time);
    if (!ground || !ground->moves_between(before, time))
      return;
    ground->move_to(time);
    follow_ground();
  }

  double Level::motion_of_ground() const
  {
    return ground ? ground->largest_motion() : 0;
  }

  void Level::step_on_still_ground(const double target, const Adjustment &adjust)
  {
    if (own_fronts)
      return step_with_fronts(target, adjust);
    const Step step = plan_step(target, longest_step());
    note_step(step.dt);
    accept(take_stages(step.dt), step.end);
    if (adjust && adjust(present))
    {
      publish();
      find_stiffness();
    }
  }

  /**
   * The step is taken again if the sweep has drained a node, which then becomes a front. That is what makes
   * h >= 0 certain. It is also taken again, and shorter, if the waves have become much faster than it allowed
   * for, as when water first reaches dry ground.
   */
  void Level::step_with_fronts(const double target, const Adjustment &adjust)
  {
    start_of_step.take(present);
    double longest = longest_step();
    for (int attempt = 1;; ++attempt)
    {
      const Step step = plan_step(target, longest);
      require_step_for_fronts(present, method, step.dt);
      Operator<Real>::Result result = take_stages(step.dt);
      const kernel::FloodSurvey found = own_fronts->survey(&start_of_step);

      constexpr int most_attempts = 20, attempts_at_full_length = 3;
      const bool is_too_long = !found.has_drained && !problem.settings.time_step &&
                               step.dt * found.wave_rate > 2 * std::max(cfl(), safe_cfl());
      if ((found.has_drained || is_too_long) && attempt < most_attempts)
      {
        if (is_too_long || attempt >= attempts_at_full_length)
          longest = step.dt / 2;
        own_fronts->add_drained_nodes();
        change_state([&](state::GridState &state) { start_of_step.restore(state); });
        continue;
      }

      result.survey = {found.wave_rate, found.largest_elevation, found.is_finite && !found.has_drained};
      result.rates.energy_fronts += own_fronts->energy_gain();
      accept(result, step.end);
      wet_nodes = found.n_wet;
      if (adjust && adjust(present))
      {
        publish();
        present.progress.wave_rate = own_fronts->survey(&start_of_step).wave_rate;
      }
      own_fronts->clear_added_fronts();
      own_fronts->follow_state();
      return find_stiffness();
    }
  }

  Operator<Real>::Result Level::take_stages(const double dt)
  {
    state::Budget change, increment;
    Operator<Real>::Result result;
    set_step(terms, dt);
    if (still)
      still->start_step(dt);
    for (const TimeMethod::Stage &stage : method.stages)
    {
      const bool is_first = &stage == &method.stages.front(), is_last = &stage == &method.stages.back();
      if (tracers)
        tracers->start_stage(method, stage, dt);
      result =
        own_fronts
          ? own_fronts->take_stage(method, stage, dt, tracers.get())
          : sweeps.apply({time() + stage.c * dt, stage.a, stage.b, dt, stage.keeps, dt, is_first, is_last},
                         {}, tracers.get());
      if (tracers)
        tracers->finish_stage(stage);

      // The terms of the budget are further unknowns of the same method.
      for (const auto &[name, term] : state::Budget::terms())
        stage.advance(change.*term, increment.*term, dt, result.rates.*term);
    }
    set_step(terms, 0);
    if (still)
      still->finish_step(result.survey);
    result.rates = change;
    return result;
  }

  void Level::accept(const Operator<Real>::Result &step, const double time)
  {
    const kernel::Survey &survey = step.survey;
    const bool is_sound =
      survey.is_sound && survey.wave_rate < wave_rate_limit && survey.largest_elevation < elevation_limit;
    enum : std::size_t
    {
      has_thrown,
      has_blown_up,
      wave_rate,
      stiffest,
      is_supercritical
    };
    std::vector<double> largest = {sweeps.has_failed() ? 1. : 0., is_sound ? 0. : 1.,
                                   is_sound ? survey.wave_rate : 0, step.stiffness,
                                   survey.is_supercritical ? 1. : 0.};
    parallel::max(largest);
    if (largest[has_thrown] > 0)
      sweeps.rethrow_failure();
    if (largest[has_blown_up] > 0)
      throw explain_failure(present, time, known_trouble);

    std::vector<double> change = step.rates.values();
    parallel::sum(change);
    state::Progress &progress = present.progress;
    progress.budget.add(1, state::Budget::from_values(change));
    progress.wave_rate = largest[wave_rate];
    progress.time = time;
    ++progress.steps;
    stiffness = largest[stiffest];
    note_flow(largest[is_supercritical] > 0);
    if (tracers)
      tracers->finish_step();
  }

  void Level::note_step(const double dt)
  {
    if (const double cfl = dt * present.progress.wave_rate; cfl <= 1.001 * safe_cfl())
      known_trouble.long_step.reset();
    else if (!known_trouble.long_step)
      known_trouble.long_step = {present.progress.steps, cfl, safe_cfl()};
  }

  void Level::note_flow(const bool is_supercritical)
  {
    if (!is_supercritical)
      known_trouble.supercritical.reset();
    else if (!known_trouble.supercritical)
      known_trouble.supercritical = {present.progress.steps, time(), highest_froude_number(present)};
  }

  void Level::find_stiffness()
  {
    // A hot start goes on like a resumed run, and the data of its rims is not yet known.
    const bool is_at_start = present.progress.steps == 0 &&
                             problem.first_time == problem.context.start_time && !is_hot_start(problem);
    double largest = 1;
    const auto look = [&]
    {
      for (std::size_t p = 0; p < terms.size(); ++p)
      {
        largest = std::max(largest, terms[p]->stiffness(present[p]));
        for (const BoundaryTerm &boundary : terms[p]->boundaries)
          if (is_at_start)
            largest = std::max(largest, boundary.stiffness_against_data(present[p], time()));
      }
    };
    parallel::agree(look);
    stiffness = parallel::max(largest);
  }

  void Level::publish()
  {
    sweeps.publish();
    if (still)
      still->forget_state();
  }

  void Level::survey_given_state()
  {
    if (own_fronts)
    {
      const kernel::FloodSurvey found = own_fronts->survey(nullptr);
      present.progress.wave_rate = found.wave_rate;
      wet_nodes = found.n_wet;
      own_fronts->follow_state();
    }
    find_stiffness();
    known_trouble = {};
    note_flow(!problem.is_linear() && !own_fronts && highest_froude_number(present).value > 1);
  }

  void Level::change_state(const std::function<void(state::GridState &)> &change)
  {
    change(present);
    sweeps.clear_increments();
    for (std::size_t p = 0; p < present.n_patches(); ++p)
      sweeps.refresh_view(p);
    publish();
    survey_given_state();
  }

  void Level::start_from(const std::function<void(state::GridState &)> &change)
  {
    change_state(
      [&](state::GridState &state)
      {
        change(state);
        if (n_components(state::Array::peaks, state.variables) > 0)
          for (std::size_t p = 0; p < state.n_patches(); ++p)
            state[p].start_peaks();
        if (ground)
          ground->take_levels();
      });
  }

  std::vector<double> Level::outflows(const std::vector<grid::Face> &faces)
  {
    std::vector<std::vector<std::size_t>> of_patches(terms.size());
    for (std::size_t f = 0; f < faces.size(); ++f)
      of_patches[faces[f].patch].push_back(f);
    set_step(terms, longest_step());
    if (own_fronts)
      own_fronts->look_at_fluxes(method.euler_step.value() * longest_step());

    std::vector<double> found(faces.size());
    sweeps.for_each_with_halo(
      [&](const std::size_t p)
      {
        if (!own_fronts && !of_patches[p].empty())
          terms[p]->forcing.update(time());
        const SweepFluxes smooth(present[p], *terms[p], sweeps.lines(p), time());
        for (const std::size_t f : of_patches[p])
          found[f] = smooth.outflow(faces[f].i, faces[f].j, faces[f].side) +
                     (own_fronts ? own_fronts->outflow(faces[f]) : 0);
      });
    set_step(terms, 0);
    sweeps.rethrow_failure();
    return found;
  }

  void Level::remember()
  {
    remembered.take(present);
  }

  void Level::go_back()
  {
    change_state([&](state::GridState &state) { remembered.restore(state); });
  }
}
