#include <rswe/sbp/derivative.h>

#include <cstdlib>

namespace rswe::sbp
{
  Derivative::Derivative(const int order, const int size, const bool periodic)
    : order(order), size(size), periodic(periodic), ends(&closure(order))
  {
  }

  double Derivative::coefficient(const int i, const int offset) const
  {
    if (!is_closure(i))
    {
      if (offset == 0 || std::abs(offset) > interior_reach(order))
        return 0;
      return offset > 0 ? central_coefficient(order, offset) : -central_coefficient(order, -offset);
    }
    if (i != distance_to_end(i))
      return -coefficient(size - 1 - i, -offset);

    const std::vector<double> &row = ends->rows[i];
    const int column = i + offset;
    return column >= 0 && column < static_cast<int>(row.size()) ? row[column] : 0;
  }

  int Derivative::reach_ahead(const int i) const
  {
    if (!is_closure(i))
      return interior_reach(order);
    if (i != distance_to_end(i))
      return size - 1 - i;
    return std::max(closure_rows(order) - 1 - i, interior_reach(order));
  }
}
