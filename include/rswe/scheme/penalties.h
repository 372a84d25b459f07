#pragma once

#include <rswe/scheme/budget.h>
#include <rswe/scheme/patch.h>

namespace rswe::scheme
{
  /// Writes the penalties of a boundary into row 0 of @p penalties, and adds what crosses it to @p rates.
  template <typename Number>
  void penalize(const Patch &patch, const Edge &edge, double time, const NodeView<Number> &state,
                const NodeView<Number> &penalties, Budget &rates);

  /// The energy that enters a metre of boundary in a second: the flux of the equations and the work of the
  /// penalty.
  double energy_inflow(const Context &context, const Vec2 &normal, const boundary::Trace<double> &inner,
                       const boundary::Penalty<double> &penalty);
}
