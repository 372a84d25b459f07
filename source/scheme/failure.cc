#include <rswe/base/text.h>
#include <rswe/scheme/diagnostics.h>
#include <rswe/scheme/failure.h>

#include <iomanip>

namespace rswe::scheme
{
  RunError explain_failure(const Grid &grid, const double time, const double cfl, const double safe)
  {
    const Problem &problem = grid.problem;
    const auto is_finite = [](const Patch &patch, const int i, const int j)
    { return std::isfinite(patch.elevation(i, j) + patch.speed_squared(i, j)); };

    // What is not finite has spread from its cause, which is most likely its shallowest node.
    const Extreme lost = largest(grid, [&](const Patch &patch, const int i, const int j)
                                 { return is_finite(patch, i, j) ? 0 : 1 / patch.rest_depth(i, j); });
    const Extreme dry = largest(grid, [&](const Patch &patch, const int i, const int j)
                                { return is_finite(patch, i, j) ? -patch.flow_depth(i, j) : -HUGE_VAL; });
    const Extreme fast = largest(grid, [&](const Patch &patch, const int i, const int j)
                                 { return is_finite(patch, i, j) ? patch.speed_squared(i, j) : 0; });

    const auto at = [&](const Extreme &node)
    {
      return concat(problem.domain.surface.describe(node.place.coordinates), ", where the depth at rest is ",
                    node.place.depth);
    };
    std::string cause = concat("at t = ", std::setprecision(9), time, " ");
    if (dry.value >= 0)
      cause += concat("the water dried out (depth ", -dry.value, ") at ", at(dry));
    else if (lost.value > 0)
      cause += "the state is no longer finite at " + at(lost);
    else
      cause += concat("the solution blew up (speed ", std::sqrt(fast.value), ") at ", at(fast));

    if (cfl > 1.001 * safe)
      return {cause, concat("The likely cause is the time step: its CFL number is ", std::setprecision(3),
                            cfl, ", and ", safe, " is safe here. Lower Discretization/CFL or Time step.")};
    if (problem.is_linear())
      return {cause, "The likely cause is a boundary condition that is not well posed, or a stiff forcing: "
                     "see `rswe check`."};
    return {cause, "The likely cause is a wave that dried a shoal or steepened into a bore, which this model "
                   "cannot follow. Raise "
                   "Bathymetry/Minimum depth or Land depth, or Discretization/Dissipation. If the place is "
                   "on a boundary, see `rswe check`."};
  }
}
