#include <rswe/analysis/plausibility.h>
#include <rswe/analysis/well_posedness.h>
#include <rswe/base/log.h>
#include <rswe/base/text.h>
#include <rswe/boundary/interface.h>

#include <iomanip>

namespace rswe::analysis
{
  namespace
  {
    void refuse_ill_posed(const scheme::Problem &problem, const Verdict &verdict, Log &log)
    {
      const scheme::Boundary &boundary = problem.boundaries.at(verdict.id);
      const double fastest = std::max(-verdict.froude.low, verdict.froude.high);
      std::string cause = concat(std::setprecision(3), "|gamma| = ", std::abs(verdict.reflection),
                                 " exceeds its bound ", verdict.reflection_bound);
      std::string safe = concat(std::setprecision(3), "Safe here are `riemann`, `elevation`",
                                verdict.froude.high <= 0 ? ", `mass flux`, `bernoulli`" : "",
                                fastest == 0 ? ", `wall`" : "", " and `general` with |Reflection| up to ",
                                std::sqrt((1 + verdict.froude.low) / (1 - verdict.froude.low)), '.');
      if (fastest >= 1)
      {
        cause = concat("the background flow is supercritical (normal Froude number ", std::setprecision(3),
                       fastest, ')');
        safe = "No condition is safe there: lower the background velocity.";
      }
      else if (!verdict.is_consistent)
        cause = boundary.condition->is_closed() ? "the background flow crosses it"
                                                : "it imposes the wrong number of conditions";

      const std::string problem_text =
        concat('`', boundary.type, "` on the boundary `", problem.domain.boundary_name(verdict.id),
               "` makes the linear problem ill-posed: ", cause);
      if (!boundary.may_be_ill_posed)
        throw InputError(boundary.origin, problem_text,
                         safe + " To run all the same, set `Allow ill-posed = true` in this section.");
      log.warn(problem_text + ".");
    }

    struct Alert
    {
      unsigned int id;
      Vec2 coordinates;
      double froude;
    };

    bool is_in_stable_range(const boundary::Interface &condition, const boundary::Trace<double> &inner)
    {
      // Still water must not set off a condition whose range ends at u_n = 0.
      const double margin = 1e-3 * inner.wave_speed();
      const auto is_stable = [&](const double shift) {
        return condition.is_linearly_stable({inner.u_n + shift, inner.depth(), inner.gravity});
      };
      return is_stable(0) ||
             (std::abs(inner.u_n) < 0.5 * inner.wave_speed() && (is_stable(-margin) || is_stable(margin)));
    }
  }

  void require_runnable(const scheme::Stepper &stepper, const Section &parameters)
  {
    const scheme::Grid &grid = stepper.grid;
    const Context &context = grid.problem.context;
    if (context.has_background_flow() &&
        (grid.n_wet < grid.problem.domain.n_nodes() || grid.greatest_depth > grid.least_depth * (1 + 1e-12)))
      parameters.subsection("Equations")
        .refuse("Background velocity", "a uniform current needs a flat bed and no land",
                "Use the nonlinear model, or a constant depth.");

    constexpr double most_steps = 1e10;
    if (const double steps = (context.end_time - context.start_time) / stepper.longest_step();
        !(steps <= most_steps))
      parameters.refuse(
        "End time",
        concat(std::setprecision(3), "it takes ", steps, " steps of ", stepper.longest_step(),
               " s, and the limit is ", most_steps),
        "Check the units, which are SI, and the time step. `rswe check` shows what limits it.");

    warn_of_implausible_set_up(stepper, parameters.log());
    if (grid.problem.is_linear())
      for (const Verdict &verdict : judge_boundaries(grid))
        if (!verdict.is_linearly_stable)
          refuse_ill_posed(grid.problem, verdict, parameters.log());
  }

  void BoundaryWatch::look(const double time, Log &log)
  {
    const scheme::Problem &problem = grid.problem;
    if (problem.is_linear() || warned.size() == problem.boundaries.size())
      return;

    std::vector<Alert> alerts;
    for (const auto &patch : grid.patches)
      for (const scheme::Edge &edge : patch->edges)
        if (!edge.boundary->condition->is_closed() && warned.count(edge.boundary_id) == 0)
          for (const scheme::EdgeNode &node : edge.nodes)
            if (const auto inner = node.trace<double>(patch->state, problem.context.gravity);
                !is_in_stable_range(*edge.boundary->condition, inner))
              alerts.push_back({edge.boundary_id, node.place.coordinates, inner.u_n / inner.wave_speed()});
    if (parallel::max(static_cast<double>(alerts.size())) == 0)
      return;

    alerts = parallel::all_gather(alerts);
    std::stable_sort(alerts.begin(), alerts.end(),
                     [](const Alert &a, const Alert &b) { return std::abs(a.froude) > std::abs(b.froude); });
    for (const auto &[id, coordinates, froude] : alerts)
      if (warned.insert(id).second)
        log.warn(concat(
          "At t = ", time, " the flow through the boundary `", problem.domain.boundary_name(id), "` at ",
          problem.domain.surface.describe(coordinates),
          std::abs(froude) >= 1
            ? " is supercritical, which the theory does not cover"
            : " has left the range in which `" + problem.boundaries.at(id).type + "` is linearly stable",
          " (", froude > 0 ? "outflow" : "inflow", ", Froude number ", std::setprecision(3), std::abs(froude),
          ").",
          std::abs(froude) >= 1 ? "" : " `riemann` and `elevation` are stable in all subcritical flow."));
  }
}
