#pragma once

#include <rswe/equations/quantities.h>

/// @file
/// What forcing adds to any system. A potential needs nothing here: it is added to the Bernoulli potential.

namespace rswe::equations
{
  /// The acceleration by a body force and by a stress on the surface: a + tau / (rho h).
  template <typename Number>
  RSWE_INLINE Pair<Number> acceleration(const Pair<Number> &of_body, const Pair<Number> &stress,
                                        const Number &inverse_depth)
  {
    return {multiply_add(stress.q, inverse_depth, of_body.q),
            multiply_add(stress.r, inverse_depth, of_body.r)};
  }

  /// The coefficient C of a drag C |u| u / h. Manning's law adds g n^2 times the @p root h^(-1/3).
  template <typename Number>
  RSWE_INLINE Number drag_coefficient(const Number &quadratic, const Number &manning, const Number &root)
  {
    return multiply_add<Number>(manning, root, quadratic);
  }

  /// The rate at which the velocity decays: linear + C |u| / h.
  template <typename Number>
  RSWE_INLINE Number drag_rate(const Number &linear, const Number &coefficient, const Number &speed,
                               const Number &inverse_depth)
  {
    return multiply_add<Number>(speed, coefficient * inverse_depth, linear);
  }

  /**
   * A velocity component's @p tendency less its drag, `rate u`. Where the drag is too fast for a step
   * of the length @p drag_time, the whole is slowed by the same factor. That keeps the step, and the
   * balance of drag and the other forces.
   */
  template <typename Number>
  RSWE_INLINE Number with_drag(const Number &tendency, const Number &u, const Number &rate,
                               const double drag_time)
  {
    const Number slowing = 1 / maximum<Number>(scalar<Number>(drag_time) * rate, constant<Number>(1));
    return slowing * multiply_add<Number>(-rate, u, tendency);
  }
}
