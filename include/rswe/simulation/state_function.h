#pragma once

/// @file
/// Presents a run's state as a deal.II function.

#include <rswe/output/solution.h>

#include <deal.II/base/function.h>

#include <mutex>

namespace rswe
{
  /**
   * Presents the state of a run as a deal.II function of x and y, or longitude and latitude in degrees. Its
   * components are the elevation and the two velocities, interpolated at the scheme's order. All three are
   * zero on land and outside the mesh.
   *
   * A list of points costs far less than as many single ones, and asking for the same list again costs least.
   * Under MPI each call is collective, with the same points on all ranks.
   */
  class StateFunction : public dealii::Function<2>
  {
  public:
    /// Keeps a reference to @p solution, which must outlive the function.
    explicit StateFunction(const output::Solution &solution) : Function<2>(3), solution(solution) {}

    /// Returns the elevation in metres for @p component 0, and a velocity in m/s for 1 and 2.
    double value(const dealii::Point<2> &point, unsigned int component = 0) const override;

    /// Writes all components at @p point to @p values, which must have three elements.
    void vector_value(const dealii::Point<2> &point, dealii::Vector<double> &values) const override;

    /// Writes one @p component at all @p points to @p values, which must have as many elements.
    void value_list(const std::vector<dealii::Point<2>> &points, std::vector<double> &values,
                    unsigned int component = 0) const override;

    /// Writes all components at all @p points to @p values, which must hold a vector of three for each.
    void vector_value_list(const std::vector<dealii::Point<2>> &points,
                           std::vector<dealii::Vector<double>> &values) const override;

  private:
    std::vector<std::array<double, 3>> evaluate(const std::vector<dealii::Point<2>> &points) const;

    const output::Solution &solution;
    mutable std::mutex mutex;
    mutable std::vector<dealii::Point<2>> last_points;
    mutable std::function<std::vector<std::optional<State>>()> probe;
  };
}
