#include <rswe/base/points.h>
#include <rswe/simulation/state_function.h>

#include <deal.II/lac/vector.h>

namespace rswe
{
  std::vector<std::array<double, 3>>
  StateFunction::evaluate(const std::vector<dealii::Point<2>> &points) const
  {
    const std::lock_guard lock(mutex);
    if (!probe || points != last_points)
    {
      std::vector<Vec2> coordinates;
      for (const dealii::Point<2> &point : points)
        coordinates.push_back(to_vec(point));
      probe = solution.probe(coordinates);
      last_points = points;
    }

    std::vector<std::array<double, 3>> found;
    for (const std::optional<State> &state : probe())
      found.push_back(state ? std::array{state->elevation, state->velocity.x, state->velocity.y}
                            : std::array{0., 0., 0.});
    return found;
  }

  double StateFunction::value(const dealii::Point<2> &point, const unsigned int component) const
  {
    return evaluate({point}).front().at(component);
  }

  void StateFunction::vector_value(const dealii::Point<2> &point, dealii::Vector<double> &values) const
  {
    std::copy_n(evaluate({point}).front().begin(), n_components, values.begin());
  }

  void StateFunction::value_list(const std::vector<dealii::Point<2>> &points, std::vector<double> &values,
                                 const unsigned int component) const
  {
    const std::vector<std::array<double, 3>> found = evaluate(points);
    for (std::size_t n = 0; n < found.size(); ++n)
      values.at(n) = found[n].at(component);
  }

  void StateFunction::vector_value_list(const std::vector<dealii::Point<2>> &points,
                                        std::vector<dealii::Vector<double>> &values) const
  {
    const std::vector<std::array<double, 3>> found = evaluate(points);
    for (std::size_t n = 0; n < found.size(); ++n)
      std::copy(found[n].begin(), found[n].end(), values.at(n).begin());
  }
}
