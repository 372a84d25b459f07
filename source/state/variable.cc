#include <rswe/equations/components.h>
#include <rswe/state/variable.h>

namespace rswe::state
{
  std::vector<Variable> variables_of(const Problem &problem)
  {
    std::vector<Variable> variables = {
      {"elevation", Array::swept, unknown::eta},
      {"velocity", Array::swept, unknown::u_q, true, {"u_q", "u_r"}, {"u", "v"}}};
    if (problem.is_thermal())
      variables.push_back({"buoyancy", Array::swept, thermal_unknown::content, false, {"buoyancy_content"}});
    for (std::size_t n = 0; n < problem.tracers.size(); ++n)
      variables.push_back({problem.tracers[n].name, Array::carried, static_cast<int>(n)});
    if (problem.settings.arrival_threshold)
      variables.insert(variables.end(), {{"max_elevation", Array::peaks, peak::elevation},
                                         {"max_speed_squared", Array::peaks, peak::speed_squared},
                                         {"arrival_time", Array::peaks, peak::arrival}});
    if (problem.settings.arrival_threshold)
      variables.back().origin = problem.origin_of_arrivals();
    if (problem.has_flooding())
      variables.insert(variables.end(), {{"max_depth", Array::peaks, flood_peak::depth},
                                         {"max_momentum_flux", Array::peaks, flood_peak::momentum_flux}});
    return variables;
  }

  int n_components(const Array array, const std::vector<Variable> &variables)
  {
    int count = 0;
    for (const Variable &variable : variables)
      if (variable.array == array)
        count = std::max(count, variable.first_component + variable.n_components());
    return count;
  }
}
