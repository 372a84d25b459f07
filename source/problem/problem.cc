#include <rswe/boundary/interface.h>
#include <rswe/problem/problem.h>

namespace rswe
{
  bool Boundary::takes_incoming_wave() const
  {
    return condition->admits_waves() && !data->has_velocity() &&
           (!data->is_steady() || data->mean_level() != nullptr);
  }

  equations::Kind Problem::system() const
  {
    if (is_thermal())
      return equations::Kind::thermal;
    if (!is_linear())
      return equations::Kind::nonlinear;
    return context.has_background_flow() ? equations::Kind::linear_with_current : equations::Kind::linear;
  }

  equations::Constants Problem::constants() const
  {
    return {context.gravity, {context.background_velocity.x, context.background_velocity.y}};
  }
}
