#pragma once

#include <array>

namespace rswe::scheme::runge_kutta
{
  /// increment = a increment + dt f(t + c dt), and then state += b increment.
  struct Stage
  {
    double a;
    double b;
    double c;
  };

  /// The fourth-order, two-register method of Carpenter and Kennedy, NASA TM-109112 (1994), solution 3.
  constexpr std::array<Stage, 5> stages = {{
    {0, 1432997174477. / 9575080441755, 0},
    {-567301805773. / 1357537059087, 5161836677717. / 13612068292357, 1432997174477. / 9575080441755},
    {-2404267990393. / 2016746695238, 1720146321549. / 2090206949498, 2526269341429. / 6820363962896},
    {-3550918686646. / 2091501179385, 3134564353537. / 4481467310338, 2006345519317. / 3224310063776},
    {-1275806237668. / 842570457699, 2277821191437. / 14882151754819, 2802321613138. / 2924317926251},
  }};

  /// What a step multiplies the solution of y' = lambda y by, for @p z = lambda dt.
  template <typename Number>
  Number amplification(const Number &z)
  {
    Number state = 1, increment = 0;
    for (const Stage &stage : stages)
    {
      increment = stage.a * increment + z * state;
      state += stage.b * increment;
    }
    return state;
  }
}
