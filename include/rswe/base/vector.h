#pragma once

#include <cmath>

namespace rswe
{
  constexpr double pi = 3.14159265358979323846;
  constexpr double degree = pi / 180;

  /// Coordinates, or the components of a tangent vector. Unlike dealii::Tensor it costs nothing to include.
  struct Vec2
  {
    double x = 0;
    double y = 0;

    double operator[](const int d) const { return d == 0 ? x : y; }
  };

  inline Vec2 operator+(const Vec2 &a, const Vec2 &b)
  {
    return {a.x + b.x, a.y + b.y};
  }
  inline Vec2 operator-(const Vec2 &a, const Vec2 &b)
  {
    return {a.x - b.x, a.y - b.y};
  }
  inline Vec2 operator*(const double s, const Vec2 &a)
  {
    return {s * a.x, s * a.y};
  }
  inline double dot(const Vec2 &a, const Vec2 &b)
  {
    return a.x * b.x + a.y * b.y;
  }
  inline double cross(const Vec2 &a, const Vec2 &b)
  {
    return a.x * b.y - a.y * b.x;
  }
  inline double norm(const Vec2 &a)
  {
    return std::sqrt(dot(a, a));
  }

  /// A position or a direction in space.
  struct Vec3
  {
    double x = 0;
    double y = 0;
    double z = 0;
  };

  inline Vec3 operator+(const Vec3 &a, const Vec3 &b)
  {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
  }
  inline Vec3 operator-(const Vec3 &a, const Vec3 &b)
  {
    return {a.x - b.x, a.y - b.y, a.z - b.z};
  }
  inline Vec3 operator*(const double s, const Vec3 &a)
  {
    return {s * a.x, s * a.y, s * a.z};
  }
  inline double dot(const Vec3 &a, const Vec3 &b)
  {
    return a.x * b.x + a.y * b.y + a.z * b.z;
  }
  inline double norm(const Vec3 &a)
  {
    return std::sqrt(dot(a, a));
  }
}
