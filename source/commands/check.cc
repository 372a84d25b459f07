#include <rswe/base/memory.h>
#include <rswe/base/text.h>
#include <rswe/base/text_table.h>
#include <rswe/checks/boundary_watch.h>
#include <rswe/checks/runnable.h>
#include <rswe/checks/verdicts.h>
#include <rswe/commands/check.h>
#include <rswe/inversion/inversion_settings.h>
#include <rswe/simulation/hot_start.h>
#include <rswe/state/diagnostics.h>
#include <rswe/state/tracers.h>
#include <rswe/stepping/fronts/fronts.h>
#include <rswe/stepping/memory_estimate.h>
#include <rswe/stepping/nesting/hierarchy.h>

#include <iomanip>
#include <numeric>

namespace rswe::commands
{
  namespace
  {
    std::string rounded(const double value)
    {
      return concat(std::round(1000 * value) / 1000 + 0.);
    }

    std::string describe(const checks::Range &range)
    {
      return rounded(range.low) +
             (rounded(range.low) == rounded(range.high) ? "" : " to " + rounded(range.high));
    }

    std::string boundary_table(const stepping::Level &level)
    {
      const auto yes_or_no = [](const bool holds) { return holds ? "yes" : "NO"; };
      std::vector<std::vector<std::string>> rows = {
        {"", "", "normal", "inflow", "outflow", "conditions", "", "", "", "linearly", "linearly", "energy"},
        {"boundary", "condition", "Froude number", "nodes", "nodes", "needed", "given", "gamma", "bound",
         "consistent", "stable", "stable"}};
      for (const checks::Verdict &verdict : checks::judge_boundaries(level.state()))
      {
        const bool has_bound = std::isfinite(verdict.reflection_bound);
        rows.push_back({excerpt(level.problem.domain.boundary_name(verdict.id)),
                        level.problem.boundaries.at(verdict.id).type, describe(verdict.froude),
                        concat(verdict.inflow_nodes), concat(verdict.outflow_nodes),
                        describe(verdict.conditions_needed), describe(verdict.conditions_given),
                        has_bound ? rounded(verdict.reflection) : "-",
                        has_bound ? rounded(verdict.reflection_bound) : "-", yes_or_no(verdict.is_consistent),
                        yes_or_no(verdict.is_linearly_stable), yes_or_no(verdict.is_energy_stable)});
      }
      return rows.size() > 2             ? align_columns(rows)
             : level.fronts() != nullptr ? "No boundary has smooth water."
                                         : "No boundary has water.";
    }

    /// What a stage costs at each kind of node with flooding, in stages of a wet node without.
    constexpr double cost_of_wet_node = 1.4, cost_of_front = 7, cost_of_dry_node = 0.1;

    /// Collective. What a stage costs in the present state.
    double cost_of_stage(const stepping::Level &level)
    {
      return level.fronts() == nullptr
               ? level.n_wet()
               : cost_of_wet_node * level.n_wet() + cost_of_front * level.fronts()->n_wet_fronts() +
                   cost_of_dry_node * (level.grid.n_active - level.n_wet());
    }

    /// Collective.
    std::string describe_flooding(const stepping::Level &level)
    {
      const double wet = level.n_wet(), fronts = level.fronts()->n_wet_fronts();
      const auto stages_per_crossing = [&](const stepping::TimeMethod &method)
      {
        return static_cast<double>(method.stages.size()) /
               method.safe_cfl.at(level.problem.domain.order / 2 - 1);
      };
      const double cost = stages_per_crossing(level.method) /
                          stages_per_crossing(stepping::time_methods().front()) * cost_of_stage(level) / wet;

      return concat(
        "\nFlooding: ", std::llround(level.grid.n_active - wet), " nodes are dry at the start, and ",
        std::llround(fronts), " wet ones are fronts. The dry depth is ", std::setprecision(3),
        level.grid.dry_depth, " m.\n",
        wet > 0 ? concat("The run takes about ", std::setprecision(2), cost,
                         " times as long as the same water would without flooding. ")
                : "",
        "A front costs as much as ", cost_of_front, " wet nodes, and bores and floods add fronts.");
    }

    std::string tracer_table(const stepping::Level &level)
    {
      std::vector<std::vector<std::string>> rows = {
        {"tracer", "at the start", "source", "half-life", "diffusivity"}};
      for (std::size_t n = 0; n < level.problem.tracers.size(); ++n)
      {
        const Tracer &tracer = level.problem.tracers[n];
        const auto [lowest, highest] = state::tracer_extremes(level.state(), n);
        rows.push_back({tracer.name, concat(lowest, highest > lowest ? concat(" to ", highest) : ""),
                        tracer.source ? "yes" : "no",
                        tracer.decay > 0 ? concat(std::log(2) / tracer.decay, " s") : "-",
                        concat(tracer.diffusivity, " m^2/s")});
      }
      return align_columns(rows);
    }

    /// Collective. Each grid stands below its parent.
    std::string grid_tree(const stepping::Hierarchy &hierarchy, const stepping::NestedProblems &nested)
    {
      std::vector<double> steps, costs;
      for (std::size_t n = 0; n < hierarchy.size(); ++n)
      {
        const double of_parent = n == 0 ? hierarchy[0].longest_step() : steps[nested[n - 1]->parent];
        steps.push_back(of_parent / std::ceil(of_parent / hierarchy[n].longest_step()));
        costs.push_back(cost_of_stage(hierarchy[n]) * static_cast<double>(hierarchy[n].method.stages.size()) /
                        steps.back());
      }

      std::vector<std::vector<std::string>> rows = {{"grid", "nodes", "wet", "least spacing", "time step",
                                                     "cost", "memory", "floods", "feedback", "may sleep"}};
      const std::function<void(std::size_t, std::string)> add =
        [&](const std::size_t n, const std::string &indent)
      {
        const stepping::Level &level = hierarchy[n];
        const auto yes_or_no = [](const bool holds) { return holds ? "yes" : "no"; };
        rows.push_back(
          {indent + (n == 0 ? "main" : excerpt(level.problem.grid_name)),
           concat(std::llround(level.problem.domain.n_nodes())), concat(std::llround(level.n_wet())),
           concat(std::setprecision(5), 1 / level.grid.inverse_least_spacing, " m"),
           concat(std::setprecision(3), steps[n], " s"),
           concat(std::round(100 * costs[n] / std::accumulate(costs.begin(), costs.end(), 0.)), " %"),
           describe_bytes(stepping::estimate_bytes(level.problem)), yes_or_no(level.problem.has_flooding()),
           n == 0 ? "-" : yes_or_no(nested[n - 1]->has_feedback),
           n == 0 ? "-" : yes_or_no(hierarchy.can_sleep(n))});
        for (std::size_t child = 1; child < hierarchy.size(); ++child)
          if (nested[child - 1]->parent == n)
            add(child, indent + "  ");
      };
      add(0, "");
      return align_columns(rows);
    }

    std::string describe_limit(const stepping::Level &level)
    {
      const Problem &problem = level.problem;
      const state::Extreme fastest = state::fastest_wave(level.state());
      const std::string waves =
        level.n_wet() == 0
          ? "a shallow layer stands in for the water to come"
          : concat("waves are fastest at ", problem.domain.surface.describe(fastest.place.coordinates),
                   ", depth ", fastest.place.depth, " m");
      const std::string cfl = concat("CFL ", std::setprecision(3), level.longest_step() / level.unit_step());
      if (problem.settings.time_step)
        return "fixed (" + cfl + "; " + waves + ")";
      if (level.longest_step() < level.cfl() * level.unit_step())
        return problem.tracers.empty()
                 ? "limited by rotation or a sponge (" + cfl + ")"
                 : "limited by a tracer's diffusion or decay, by rotation or by a sponge (" + cfl + ")";
      return problem.settings.reference_speed
               ? "limited by the reference speed at the least spacing (" + cfl + ")"
               : "limited at " + cfl + " where " + waves;
    }
  }

  void check(const Options &options, Log &log)
  {
    const Case setup(options, log);
    const Problem &problem = setup.problem;
    std::optional<inversion::InversionSettings> inversion;
    if (const Section section = setup.parameters().subsection(inversion::InversionSettings::section_name);
        section.is_present())
      parallel::agree([&] { inversion.emplace(setup.parameters(), problem.context); });
    stepping::Hierarchy hierarchy(problem, setup.nested);
    apply_hot_start(setup, hierarchy);
    const stepping::Level &level = hierarchy[0];
    const grid::Grid &grid = level.grid;
    double bytes = 0;
    for (std::size_t n = 0; n < hierarchy.size(); ++n)
      bytes += stepping::estimate_bytes(hierarchy[n].problem);
    for (const auto &observer : setup.observers)
    {
      parallel::agree([&] { observer->prepare(output::Solution(hierarchy.states())); });
      bytes += parallel::n_ranks() * observer->estimate_bytes();
    }

    log.info(align_columns(
      {{"Model", concat(setup.parameters().subsection("Equations").choice("Model"), ", order ",
                        problem.domain.order, ", dissipation ", grid.dissipation)},
       {"Nodes", concat(std::llround(problem.domain.n_nodes()), " in ", problem.domain.blocks.size(),
                        problem.domain.blocks.size() == 1 ? " block, " : " blocks, ",
                        std::llround(level.n_wet()), " wet")},
       {"Depth", concat(grid.least_depth, " to ", grid.greatest_depth, " m")},
       {"Time step", concat(level.longest_step(), " s, ", describe_limit(level))},
       {"Steps",
        concat("about ", std::setprecision(12),
               std::ceil((problem.context.end_time - problem.context.start_time) / level.longest_step()))},
       {"Memory", "about " + describe_bytes(bytes) + " beyond the program itself"}}));
    if (inversion)
      log.info(concat("Subfaults for `respond` and `invert`: ", inversion->subfaults.size()));
    if (level.fronts() != nullptr)
      log.info(describe_flooding(level));
    if (!problem.tracers.empty())
      log.info("\n" + tracer_table(level));
    log.info("\n" + boundary_table(level) + "\n");

    if (hierarchy.size() > 1)
      log.info(grid_tree(hierarchy, setup.nested) + "\n");
    for (std::size_t n = 0; n < hierarchy.size(); ++n)
      checks::require_runnable(hierarchy[n], setup.parameters(), setup.section_of_grid(n));
    checks::BoundaryWatch(level.state()).look(log);
    if (const double cfl = level.longest_step() * level.state().progress.wave_rate;
        cfl > 1.001 * level.safe_cfl())
      log.warn(concat("The step has the CFL number ", std::setprecision(3), cfl, ", above the safe ",
                      level.safe_cfl(), ". `rswe spectrum` finds the limit."));
    log.info(problem.is_linear()
               ? "The case can run."
               : "The case can run. The table is for its initial state; a run warns when a verdict changes.");
  }
}
