#pragma once

#include <rswe/scheme/budget.h>
#include <rswe/scheme/patch.h>

namespace rswe::scheme
{
  /// What a block shows its neighbour of each node of their interface. The depth at rest is zero on land.
  namespace shown
  {
    enum : int
    {
      elevation,
      u_n,
      u_s,
      rest_depth,
      count
    };
  }

  /// Writes the state along an interface into row 0 of @p traces.
  template <typename Number>
  void show_traces(const Patch &patch, const Edge &edge, const NodeView<Number> &state,
                   const NodeView<Number> &traces);

  /**
   * Writes the penalties of an edge into row 0 of @p penalties, and adds what crosses the edge to @p rates.
   * At an interface, @p beyond holds the neighbour's traces in the order of our nodes.
   */
  template <typename Number>
  void penalize(const Patch &patch, const Edge &edge, double time, const NodeView<Number> &state,
                const NodeView<Number> &beyond, const NodeView<Number> &penalties, Budget &rates);

  /// The energy that enters a metre of boundary in a second: the flux of the equations and the work of the
  /// penalty.
  double energy_inflow(const Context &context, const Vec2 &normal, const boundary::Trace<double> &inner,
                       const boundary::Penalty<double> &penalty);
}
