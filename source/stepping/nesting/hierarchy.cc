#include <rswe/base/stopwatch.h>
#include <rswe/base/text.h>
#include <rswe/boundary/interface.h>
#include <rswe/state/diagnostics.h>
#include <rswe/state/tracers.h>
#include <rswe/stepping/nesting/hierarchy.h>

#include <algorithm>

namespace rswe::stepping
{
  namespace
  {
    /// Picks the tracers out of the @p values that the parent has at so many places.
    std::vector<RimData::Concentrations> tracers_among(const std::vector<double> &values,
                                                       const std::size_t n_places,
                                                       const state::GridState &parent)
    {
      const std::size_t first_column = first_tracer_column(parent);
      std::vector<RimData::Concentrations> tracers;
      for (const state::TracerAccount &account : parent.progress.tracers)
      {
        const std::size_t column = first_column + tracers.size();
        std::vector<double> own(n_places);
        for (std::size_t p = 0; p < n_places; ++p)
          own[p] = values[values.size() / n_places * p + column];
        tracers.push_back({std::move(own), account.lowest, account.highest});
      }
      return tracers;
    }

    std::string name_of_rim(const std::size_t grid, const Tracer &tracer)
    {
      return concat("grid ", grid, " rim of ", tracer.name);
    }

    void sample_rim(const state::GridState &parent, const grid::Probes &probes, RimData &rim)
    {
      const std::vector<double> values = parent.sample(probes);
      std::vector<RimData::Water> waters(probes.size());
      for (std::size_t p = 0; p < waters.size(); ++p)
        if (probes.site(p) == grid::Probes::Site::water)
        {
          const std::size_t per_place = values.size() / waters.size();
          const double *const own = &values[per_place * p];
          const Problem &problem = parent.grid.problem;
          const double depth =
            problem.has_flooding()
              ? own[per_place - 1]
              : std::max(probes.rest_depth(p), parent.grid.least_depth) + (problem.is_linear() ? 0 : own[0]);
          waters[p] = {{own[0], {own[1], own[2]}}, std::max(depth, 0.)};
        }
      rim.add(parent.progress.time, std::move(waters), tracers_among(values, probes.size(), parent));
    }

    /// Collective. How many metres the water is from a level at rest. A velocity counts as the
    /// wave that would have it.
    double unevenness(const state::GridState &state)
    {
      const auto highest = [&](const auto &value)
      {
        return largest(state, [&](const state::PatchState &water, const int i, const int j)
                       { return water.is_wet(i, j) ? value(water, i, j) : -HUGE_VAL; })
          .value;
      };
      const double g = state.grid.problem.context.gravity;
      const double top = highest([](const state::PatchState &water, const int i, const int j)
                                 { return water.elevation(i, j); });
      const double bottom = -highest([](const state::PatchState &water, const int i, const int j)
                                     { return -water.elevation(i, j); });
      return std::max(top - bottom,
                      highest([g](const state::PatchState &water, const int i, const int j)
                              { return std::sqrt(water.speed_squared(i, j) * water.flow_depth(i, j) / g); }));
    }

    Error in_grid(const Problem &problem, const Error &error)
    {
      return {error.status(),
              concat("in the grid `", problem.is_nested() ? excerpt(problem.grid_name) : "main",
                     "`: ", error.what())};
    }

    /// Collective. How many metres the water has moved since @p before. A velocity counts as the
    /// wave that would have it.
    double change_since(const Backup &before, const state::GridState &state)
    {
      const auto change = [&](const state::PatchState &water, const int i, const int j)
      {
        const NodeView<const Real> then = before.swept(state.grid.local_index[water.patch.tile_index]);
        const auto [elevation, u] = water.unknowns(i, j);
        const equations::Pair<double> du = {u.q - then(unknown::u_q, i, j), u.r - then(unknown::u_r, i, j)};
        return std::max(std::abs(elevation - then(unknown::eta, i, j)),
                        std::sqrt(dot(du, water.patch.node(i, j).contravariant(du)) * water.flow_depth(i, j) /
                                  state.grid.problem.context.gravity));
      };
      return largest(state, change).value;
    }
  }

  Hierarchy::Hierarchy(const Problem &main_problem, const NestedProblems &nested)
  {
    members.push_back(std::make_unique<Member>(main_problem, nullptr));
    for (const auto &problem : nested)
      try
      {
        add(*problem);
      }
      catch (const Error &error)
      {
        throw in_grid(problem->problem, error);
      }
  }

  void Hierarchy::add(const NestedProblem &nested)
  {
    // The rim needs its first sample before the child can be set up.
    Member &parent = *members[nested.parent];
    grid::Probes rim(parent.level.grid, nested.rim_data->places());
    sample_rim(parent.level.state(), rim, *nested.rim_data);

    parent.children.push_back(members.size());
    Member &child = *members.emplace_back(std::make_unique<Member>(nested.problem, &nested));
    child.rim_in_parent.emplace(std::move(rim));

    const std::vector<CoveredNode> covered =
      find_covered_nodes(parent.level.grid, child.level.grid, nested.rim_id);
    parent.level.change_state([&](state::GridState &state) { mark_covered(covered, state); });
    if (nested.has_feedback)
      child.feedback.emplace(parent.level.grid, child.level.grid, covered);
  }

  state::Grids Hierarchy::states() const
  {
    state::Grids all;
    for (const auto &member : members)
      all.push_back(&member->level.state());
    return all;
  }

  bool Hierarchy::can_sleep(const std::size_t n) const
  {
    // Nothing but the rim may be able to stir the water.
    const Problem &problem = members[n]->level.problem;
    const auto drives = [](const auto &forcing)
    {
      return (forcing->parts().source || forcing->parts().potential) &&
             !(forcing->parts().damping && forcing->is_steady());
    };
    const auto is_open = [](const auto &entry) {
      return !entry.second.is_rim && !entry.second.condition->is_closed() && !entry.second.data->is_steady();
    };
    return n > 0 && members[n]->nested->wake_threshold > 0 && problem.flow_source == nullptr &&
           members[n]->level.motion_of_ground() <= members[n]->nested->wake_threshold &&
           std::none_of(problem.forcings.begin(), problem.forcings.end(), drives) &&
           std::none_of(problem.tracers.begin(), problem.tracers.end(),
                        std::mem_fn(&Tracer::changes_at_rest)) &&
           std::none_of(problem.boundaries.begin(), problem.boundaries.end(), is_open);
  }

  void Hierarchy::step(const std::size_t n, const double target)
  {
    Member &own = *members[n];
    // Until a rim has four samples its data is of low order, and feedback would keep that error. So a parent
    // starts with an eighth, a quarter and a half of its step.
    const long steps = own.level.state().progress.steps;
    const bool starts_gently =
      steps < 3 && std::any_of(own.children.begin(), own.children.end(),
                               [&](const std::size_t child) { return members[child]->feedback.has_value(); });
    const double gentle = std::ldexp(own.level.longest_step(), static_cast<int>(std::min(steps, 3L)) - 3);
    const double end =
      starts_gently && own.level.time() + 1.5 * gentle < target ? own.level.time() + gentle : target;

    const Stopwatch clock;
    double seconds_of_children = 0;
    bool is_own_turn = true;
    const auto let_children_follow = [&](state::GridState &state)
    {
      const Stopwatch of_children;
      is_own_turn = false;
      bool has_changed = false;
      for (const std::size_t child : own.children)
        has_changed = follow(child, state) || has_changed;
      seconds_of_children = of_children.seconds();
      return has_changed;
    };

    try
    {
      own.level.step_towards(end, own.children.empty() ? Level::Adjustment() : let_children_follow);
    }
    catch (const Error &error)
    {
      if (members.size() == 1 || !is_own_turn)
        throw;
      throw in_grid(own.level.problem, error);
    }
    own.cost.seconds += clock.seconds() - seconds_of_children;
    own.cost.wet_node_stages += own.level.n_wet() * static_cast<double>(own.level.method.stages.size());
  }

  bool Hierarchy::follow(const std::size_t n, state::GridState &parent)
  {
    Member &own = *members[n];
    RimData &rim = *own.nested->rim_data;
    const double time = parent.progress.time, threshold = own.nested->wake_threshold;

    const Stopwatch sampling;
    sample_rim(parent, *own.rim_in_parent, rim);
    const auto is_rim_still = [&]
    { return rim.change_since_start(own.level.problem.context.gravity) <= threshold; };
    own.is_asleep = own.is_asleep && is_rim_still();
    own.cost.coupling_seconds += sampling.seconds();
    if (own.is_asleep)
    {
      skip_to(n, time);
      return false;
    }

    std::optional<Backup> start;
    if (own.level.state().progress.steps == 0 && can_sleep(n) && is_rim_still() &&
        unevenness(own.level.state()) <= threshold)
      start.emplace().take(own.level.state());
    while (own.level.time() < time)
      step(n, time);
    // A grid cannot sleep while a grid inside it is awake.
    own.is_asleep = start && change_since(*start, own.level.state()) <= threshold &&
                    std::all_of(own.children.begin(), own.children.end(),
                                [&](const std::size_t child) { return members[child]->is_asleep; });

    if (!own.feedback)
      return false;
    const Stopwatch feeding;
    own.feedback->apply(own.level.state(), parent);
    own.cost.coupling_seconds += feeding.seconds();
    return true;
  }

  void Hierarchy::skip_to(const std::size_t n, const double time)
  {
    members[n]->level.skip_to(time);
    for (const std::size_t child : members[n]->children)
    {
      members[child]->nested->rim_data->restart_at(time);
      skip_to(child, time);
    }
  }

  void Hierarchy::save(std::map<std::string, std::vector<double>> &memory) const
  {
    for (std::size_t n = 1; n < members.size(); ++n)
    {
      memory[concat("grid ", n, " rim")] = members[n]->nested->rim_data->stored();
      memory[concat("grid ", n, " is asleep")] = {members[n]->is_asleep ? 1. : 0.};
      const std::vector<Tracer> &tracers = members[n]->level.problem.tracers;
      for (std::size_t t = 0; t < tracers.size(); ++t)
        memory[name_of_rim(n, tracers[t])] = members[n]->nested->rim_data->stored_tracer(t);
    }
  }

  void Hierarchy::restore(const std::map<std::string, std::vector<double>> &memory)
  {
    for (std::size_t n = 1; n < members.size(); ++n)
      restore_rim(n, memory, n);
  }

  void Hierarchy::restore_rim(const std::size_t n, const std::map<std::string, std::vector<double>> &memory,
                              const std::size_t number)
  {
    members[n]->nested->rim_data->restore(memory.at(concat("grid ", number, " rim")));
    // A hot start may have tracers that the earlier run had not.
    const std::vector<Tracer> &tracers = members[n]->level.problem.tracers;
    for (std::size_t t = 0; t < tracers.size(); ++t)
      if (const auto stored = memory.find(name_of_rim(number, tracers[t])); stored != memory.end())
        members[n]->nested->rim_data->restore_tracer(t, stored->second);
    members[n]->is_asleep = memory.at(concat("grid ", number, " is asleep")).at(0) > 0 && can_sleep(n);
  }

  void Hierarchy::restart_rim(const std::size_t n)
  {
    Member &own = *members[n];
    own.nested->rim_data->restore({});
    sample_rim(members[own.nested->parent]->level.state(), *own.rim_in_parent, *own.nested->rim_data);
    own.is_asleep = false;
  }
}
