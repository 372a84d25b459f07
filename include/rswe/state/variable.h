#pragma once

#include <rswe/problem/problem.h>

namespace rswe::state
{
  /// The arrays in which a patch keeps its variables.
  enum class Array
  {
    /// The unknowns of the sweep.
    swept,
    /// Further unknowns, which the sweep does not know of.
    carried,
    /// What a run remembers of its past. It has no halo, and is stored only in checkpoints.
    peaks
  };

  /**
   * A named part of the state. The list of them tells halo exchanges, checkpoints, field files and gauges
   * what there is, so none of those changes when a variable is added.
   */
  struct Variable
  {
    std::string name;
    Array array;
    int first_component;
    /// A vector has the two covariant components.
    bool is_vector = false;

    int n_components() const { return is_vector ? 2 : 1; }
    bool is_unknown() const { return array != Array::peaks; }
    /// The array and checkpoints then hold h tau, and users are shown PatchState::buoyancy().
    bool is_buoyancy() const { return array == Array::swept && first_component == thermal_unknown::content; }

    /// For each component, its name in a checkpoint, and that of its column in gauges.csv.
    std::vector<std::string> stored_names = {name};
    std::vector<std::string> column_names = {name};
    /// The array holds its values less this.
    double origin = 0;
  };

  /// The elevation and the velocity come first.
  std::vector<Variable> variables_of(const Problem &problem);

  /// How many components an array needs for these @p variables.
  int n_components(Array array, const std::vector<Variable> &variables);
}
