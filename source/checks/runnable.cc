#include <rswe/base/log.h>
#include <rswe/base/text.h>
#include <rswe/boundary/interface.h>
#include <rswe/checks/buoyancy.h>
#include <rswe/checks/plausibility.h>
#include <rswe/checks/runnable.h>
#include <rswe/checks/single_precision.h>
#include <rswe/checks/verdicts.h>

#include <iomanip>

namespace rswe::checks
{
  namespace
  {
    void require_usable_step(const stepping::Level &level, const Section &discretization)
    {
      const double most = stepping::largest_cfl_for_fronts(level.problem, level.method);
      if (const double cfl = level.longest_step() * level.state().progress.wave_rate; cfl > most)
        discretization.refuse(level.problem.settings.time_step ? "Time step"
                              : level.problem.settings.cfl     ? "CFL"
                                                               : "Reference speed",
                              concat("it gives the CFL number ", std::setprecision(3), cfl,
                                     ", and flooding allows at most ", most),
                              "Take a shorter step, or leave the entry empty.");
    }

    void refuse_ill_posed(const Problem &problem, const Verdict &verdict, Log &log)
    {
      const Boundary &boundary = problem.boundaries.at(verdict.id);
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

  }

  void require_runnable(const stepping::Level &level, const Section &parameters, const Section &of_grid)
  {
    const grid::Grid &grid = level.grid;
    const Context &context = grid.problem.context;
    if (context.has_background_flow() && (grid.n_active < grid.problem.domain.n_nodes() ||
                                          grid.greatest_depth > grid.least_depth * (1 + 1e-12)))
      parameters.subsection("Equations")
        .refuse("Background velocity", "a uniform current needs a flat bed and no land",
                "Use the nonlinear model, or a constant depth.");

    constexpr double most_steps = 1e10;
    if (const double steps = (context.end_time - context.start_time) / level.longest_step();
        !(steps <= most_steps))
      parameters.refuse(
        "End time",
        concat(std::setprecision(3), "it takes ", steps, " steps of ", level.longest_step(),
               " s, and the limit is ", most_steps),
        "Check the units, which are SI, and the time step. `rswe check` shows what limits it.");

    if (grid.problem.has_flooding())
      require_usable_step(level, of_grid.subsection("Discretization"));

    check_single_precision(level, of_grid.subsection("Discretization"));
    if (grid.problem.is_thermal())
      check_buoyancy(level.state(), parameters.log());

    warn_of_implausible_set_up(level, parameters.log());
    if (grid.problem.is_linear())
      for (const Verdict &verdict : judge_boundaries(level.state()))
        if (!verdict.is_linearly_stable)
          refuse_ill_posed(grid.problem, verdict, parameters.log());
  }
}
