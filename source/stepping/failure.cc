#include <rswe/base/text.h>
#include <rswe/state/diagnostics.h>
#include <rswe/stepping/failure.h>

#include <iomanip>

namespace rswe::stepping
{
  double largest_cfl_for_fronts(const Problem &problem, const TimeMethod &method)
  {
    return 1.5 * method.safe_cfl.at(problem.domain.order / 2 - 1);
  }

  void require_step_for_fronts(const state::GridState &state, const TimeMethod &method, const double dt)
  {
    const double most = largest_cfl_for_fronts(state.grid.problem, method);
    if (const double cfl = dt * state.progress.wave_rate; cfl > most)
      throw RunError(concat("at t = ", state.progress.time, " the time step has the CFL number ",
                            std::setprecision(3), cfl, ", and flooding allows at most ", most),
                     "Lower Discretization/CFL or Time step, or leave them and `Reference speed` empty.");
  }

  RunError explain_failure(const state::GridState &state, const double time, const Trouble &trouble)
  {
    const Problem &problem = state.grid.problem;
    const auto is_finite = [](const state::PatchState &water, const int i, const int j)
    { return std::isfinite(water.elevation(i, j) + water.speed_squared(i, j) + water.contrast(i, j)); };

    // What is not finite has spread from its cause, which is most likely its shallowest node.
    const state::Extreme lost =
      largest(state, [&](const state::PatchState &water, const int i, const int j)
              { return is_finite(water, i, j) ? 0 : 1 / std::max(water.patch.rest_depth(i, j), 1e-100); });
    const state::Extreme dry =
      largest(state, [&](const state::PatchState &water, const int i, const int j)
              { return is_finite(water, i, j) ? -water.flow_depth(i, j) : -HUGE_VAL; });
    const state::Extreme lightest =
      largest(state, [&](const state::PatchState &water, const int i, const int j)
              { return is_finite(water, i, j) ? -water.contrast(i, j) : -HUGE_VAL; });
    const bool has_lost_buoyancy = dry.value < 0 && lightest.value >= 1;
    const state::Extreme fastest =
      largest(state, [&](const state::PatchState &water, const int i, const int j)
              { return is_finite(water, i, j) ? water.speed_squared(i, j) : 0; });

    const auto at = [&](const state::Extreme &node)
    {
      return concat(problem.domain.surface.describe(node.place.coordinates), ", where the depth at rest is ",
                    node.place.depth);
    };
    std::string cause = concat("at t = ", std::setprecision(9), time, " ");
    if (dry.value >= 0 && !problem.has_flooding())
      cause += concat("the water dried out (depth ", -dry.value, ") at ", at(dry));
    else if (has_lost_buoyancy)
      cause += "the buoyancy fell to zero at " + at(lightest);
    else if (lost.value > 0)
      cause += "the state is no longer finite at " + at(lost);
    else
      cause += concat("the solution blew up (speed ", std::sqrt(fastest.value), ") at ", at(fastest));

    if (trouble.began_with_the_step())
      return {cause, concat("The likely cause is the time step: its CFL number is ", std::setprecision(3),
                            trouble.long_step->cfl, ", and ", trouble.long_step->safe_cfl,
                            " is safe here. Lower Discretization/CFL or Time step.")};
    if (has_lost_buoyancy)
      return {cause,
              "The likely cause is a front of buoyancy that is too sharp for the mesh, beside which the "
              "scheme overshoots. Widen the front, lessen its contrast, or use more nodes."};
    if (problem.is_thermal())
      return {
        cause,
        concat("The likely cause is ",
               trouble.supercritical
                 ? concat("supercritical flow, which began at t = ", trouble.supercritical->time, " at ",
                          at(trouble.supercritical->node), ", or else ")
                 : "",
               "a bore, a shoal that dried, or a front of buoyancy that is too sharp for the mesh. The "
               "thermal model follows none of these. Use more nodes or more Discretization/Dissipation, "
               "or raise Bathymetry/Minimum depth.")};
    if (problem.is_linear() || problem.has_flooding())
      return {cause, "The likely cause is a boundary condition that is not well posed, or a stiff forcing: "
                     "see `rswe check`."};

    // Water that runs off a shoal becomes supercritical too, but only once it has lost half of its depth.
    if (const auto &fast = trouble.supercritical; fast && fast->node.elevation > -fast->node.place.depth / 2)
      return {cause, concat("The likely cause is supercritical flow, which this model cannot follow with any "
                            "time step. It began at t = ",
                            fast->time, " at ", at(fast->node),
                            ". Check the velocities and levels that drive it, or add friction. "
                            "`Equations/Flooding = true` follows such flow.")};
    return {cause, "The likely cause is a wave that dried a shoal or steepened into a bore, which this model "
                   "follows only with `Equations/Flooding = true`. Or raise Bathymetry/Minimum depth or Land "
                   "depth, or Discretization/Dissipation. If the place is "
                   "on a boundary, see `rswe check`."};
  }
}
