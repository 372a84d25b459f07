#pragma once

/// @file
/// Provides small vectors that need none of deal.II's headers.

#include <cmath>

namespace rswe
{
  /// Is the ratio of a circle's circumference to its diameter.
  constexpr double pi = 3.14159265358979323846;
  /// Is one degree in radians, so that `30 * degree` is an argument for a sine.
  constexpr double degree = pi / 180;

  /// Holds coordinates, or the components of a tangent vector. Unlike dealii::Tensor it costs nothing to
  /// include. points.h converts between the two.
  struct Vec2
  {
    /// Holds x, the longitude, or the component to the east.
    double x = 0;
    /// Holds y, the latitude, or the component to the north.
    double y = 0;

    /// Returns #x if @p d is 0, and otherwise #y.
    double operator[](const int d) const { return d == 0 ? x : y; }
  };

  /// Returns the sum of two vectors.
  inline Vec2 operator+(const Vec2 &a, const Vec2 &b)
  {
    return {a.x + b.x, a.y + b.y};
  }

  /// Returns the difference of two vectors.
  inline Vec2 operator-(const Vec2 &a, const Vec2 &b)
  {
    return {a.x - b.x, a.y - b.y};
  }

  /// Returns @p a scaled by @p s.
  inline Vec2 operator*(const double s, const Vec2 &a)
  {
    return {s * a.x, s * a.y};
  }

  /// Returns the scalar product.
  inline double dot(const Vec2 &a, const Vec2 &b)
  {
    return a.x * b.x + a.y * b.y;
  }

  /// Returns the vertical component of the vector product, which is positive if @p b points to the left of @p
  /// a.
  inline double cross(const Vec2 &a, const Vec2 &b)
  {
    return a.x * b.y - a.y * b.x;
  }

  /// Returns the Euclidean length. For a distance on the sphere, use Surface::displacement() first.
  inline double norm(const Vec2 &a)
  {
    return std::sqrt(dot(a, a));
  }

  /// Holds a position or a direction in space.
  struct Vec3
  {
    /// Holds the first component. On a sphere its axis meets the equator at longitude 0.
    double x = 0;
    /// Holds the second component. On a sphere its axis meets the equator at 90° east.
    double y = 0;
    /// Holds the third component. Its axis is normal to the plane, or meets the sphere's north pole.
    double z = 0;
  };

  /// Returns the sum of two vectors.
  inline Vec3 operator+(const Vec3 &a, const Vec3 &b)
  {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
  }

  /// Returns the difference of two vectors.
  inline Vec3 operator-(const Vec3 &a, const Vec3 &b)
  {
    return {a.x - b.x, a.y - b.y, a.z - b.z};
  }

  /// Returns @p a scaled by @p s.
  inline Vec3 operator*(const double s, const Vec3 &a)
  {
    return {s * a.x, s * a.y, s * a.z};
  }

  /// Returns the scalar product.
  inline double dot(const Vec3 &a, const Vec3 &b)
  {
    return a.x * b.x + a.y * b.y + a.z * b.z;
  }

  /// Returns the Euclidean length.
  inline double norm(const Vec3 &a)
  {
    return std::sqrt(dot(a, a));
  }
}
