#pragma once

#include <rswe/base/log.h>
#include <rswe/simulation/case.h>
#include <rswe/stepping/level.h>

#include <random>

#include "run.h"

namespace rswe::test
{
  /// A case that is read and not set up, for asking its plugins.
  struct Plugins
  {
    explicit Plugins(const Settings &settings, const std::string &file = "")
      : setup({file.empty() ? "" : source_file(file), settings}, log), problem(setup.problem)
    {
    }

    double depth(const Vec2 &at) const { return problem.context.depth(at); }
    State initial(const Vec2 &at, const double time = 0) const
    {
      return problem.initial_state->value({at, 1}, time);
    }

    Log log;
    Case setup;
    const Problem &problem;
  };

  /// A case with its patches and operator, for looking at single tendencies.
  struct Discrete : Plugins
  {
    explicit Discrete(const Settings &settings, const std::string &file = "")
      : Plugins(settings, file), level(problem), grid(level.grid), equations(level.equations())
    {
    }

    /// Gives every wet node its own subcritical state.
    void randomize(std::mt19937 &random);

    /// Evaluates the tendency at the start time.
    state::Budget evaluate();

    /// The rates of the totals by the last tendency, and the size of the terms that cancel in them.
    struct Change
    {
      double volume = 0, energy = 0, volume_scale = 0, energy_scale = 0;
    };
    Change change() const;

    /// Lets @p change write the unknowns of each patch.
    void set_state(const std::function<void(const grid::Patch &, const NodeView<Real> &)> &change);

    stepping::Level level;
    const grid::Grid &grid;
    stepping::Operator<Real> &equations;
  };

  double uniform(std::mt19937 &random, double low, double high);

  /// A smooth, curved, right-handed block of about the unit square's size.
  Settings random_mesh(std::mt19937 &random, int n_q, int n_r);

  /// A depth that jumps from node to node. With @p has_land, a third of the nodes are land.
  Settings random_bed(std::mt19937 &random, bool has_land);
}
