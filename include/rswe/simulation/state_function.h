#pragma once

#include <rswe/output/solution.h>

#include <deal.II/base/function.h>

#include <mutex>

namespace rswe
{
  /**
   * The present state of a run as a deal.II function of x and y, or longitude and latitude in degrees. Its
   * components are the elevation and the two velocities, interpolated at the scheme's order. All three are
   * zero on land and outside the mesh.
   *
   * A list of points costs far less than as many single ones, and asking for the same list again costs least.
   * Under MPI each call is collective, with the same points on all ranks.
   */
  class StateFunction : public dealii::Function<2>
  {
  public:
    explicit StateFunction(const output::Solution &solution) : Function<2>(3), solution(solution) {}

    double value(const dealii::Point<2> &point, unsigned int component = 0) const override;
    void vector_value(const dealii::Point<2> &point, dealii::Vector<double> &values) const override;
    void value_list(const std::vector<dealii::Point<2>> &points, std::vector<double> &values,
                    unsigned int component = 0) const override;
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
