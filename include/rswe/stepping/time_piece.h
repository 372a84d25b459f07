#pragma once

#include <rswe/base/lagrange_stencil.h>
#include <rswe/base/smoothness.h>

#include <optional>

namespace rswe::stepping
{
  /**
   * A stretch of time over which a polynomial stands for a field. It takes the field's values at its *knots*,
   * which are Chebyshev's points. For n knots on a piece of the length L, the error of sin(rate t) is at most
   *
   *   2 (rate L / 4)^n / n!
   *
   * Pieces never reach over a kink. They depend on the time and the length of the step alone, so every cut
   * and every resumed run finds the same ones.
   */
  struct TimePiece
  {
    /// The most that rate L may be. That makes the error 8.3e-6 with four knots, and 5e-13 with eight.
    static constexpr double widest_phase = 0.4;
    /// A curved piece spans no more steps than this, so that its error falls with the step.
    static constexpr double most_steps = 64;

    /**
     * The piece that holds @p time, with @p n_knots if the field is curved. There is none where the field is
     * better evaluated: at a kink, if it changes within a few steps, or if the @p step is zero.
     */
    static std::optional<TimePiece> around(double time, double step, const Smoothness &field, int n_knots);

    double knot(int k) const;

    /// What the value at each knot counts for at @p time.
    std::array<double, LagrangeStencil::widest> weights(double time) const;

    bool operator==(const TimePiece &other) const
    {
      return begin == other.begin && length == other.length && n_knots == other.n_knots;
    }

    double begin = 0;
    double length = 0;
    int n_knots = 0;
  };
}
