#pragma once

#include <rswe/base/vector.h>

#include <deal.II/base/point.h>
#include <deal.II/base/tensor.h>

/// @file
/// Converts between rswe's vectors and deal.II's. Only code that includes this pays for deal.II's headers.

namespace rswe
{
  /// A dealii::Point is a tensor too, so this converts both.
  inline Vec2 to_vec(const dealii::Tensor<1, 2> &tensor)
  {
    return {tensor[0], tensor[1]};
  }

  /// A dealii::Point is a tensor too, so this converts both.
  inline Vec3 to_vec(const dealii::Tensor<1, 3> &tensor)
  {
    return {tensor[0], tensor[1], tensor[2]};
  }

  /// Returns the point with these @p coordinates.
  inline dealii::Point<2> to_point(const Vec2 &coordinates)
  {
    return {coordinates.x, coordinates.y};
  }

  /// Returns the point at this @p position.
  inline dealii::Point<3> to_point(const Vec3 &position)
  {
    return {position.x, position.y, position.z};
  }

  /// Returns the tensor with the components of this @p vector.
  inline dealii::Tensor<1, 2> to_tensor(const Vec2 &vector)
  {
    return to_point(vector);
  }

  /// Returns the tensor with the components of this @p vector.
  inline dealii::Tensor<1, 3> to_tensor(const Vec3 &vector)
  {
    return to_point(vector);
  }
}
