#pragma once

#include <rswe/base/vector.h>

#include <string>

namespace rswe
{
  /// The directions in space of the two coordinates at a place: x and y, or east and north.
  struct Frame
  {
    Vec3 east = {1, 0, 0};
    Vec3 north = {0, 1, 0};

    Vec2 components(const Vec3 &v) const { return {dot(v, east), dot(v, north)}; }
    Vec3 in_space(const Vec2 &v) const { return v.x * east + v.y * north; }
  };

  /// The plane z = 0 or a sphere about the origin, with the coordinates that users see on it.
  class Surface
  {
  public:
    /// The plane.
    Surface() = default;

    /// A sphere whose longitudes are reported from @p first_longitude to 360° beyond it.
    Surface(const double radius, const double first_longitude)
      : sphere_radius(radius), first_longitude(first_longitude)
    {
    }

    bool is_sphere() const { return sphere_radius > 0; }
    double radius() const { return sphere_radius; }

    /// x and y, or longitude and latitude in degrees.
    Vec2 coordinates(const Vec3 &position) const;
    Vec3 position(const Vec2 &coordinates) const;
    Frame frame(const Vec2 &coordinates) const;
    Frame frame_at(const Vec3 &position) const;

    /// The distance from @p from to @p to along the surface, as a vector that points the way at @p from.
    Vec2 displacement(const Vec2 &from, const Vec2 &to) const;

    /// A place as it is named in messages.
    std::string describe(const Vec2 &coordinates) const;

  private:
    double sphere_radius = 0;
    double first_longitude = 0;
  };

  /// The longitude of the same meridian that lies within 180° of @p reference.
  inline double longitude_near(const double longitude, const double reference)
  {
    return longitude - 360 * std::round((longitude - reference) / 360);
  }
}
