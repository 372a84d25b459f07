#pragma once

/// @file
/// Converts between the coordinates that users see and positions in space.

#include <rswe/base/vector.h>

#include <string>

namespace rswe
{
  /// Holds the directions in space of the two coordinates at a place: x and y, or east and north.
  struct Frame
  {
    /// Is the unit vector along x, or to the east.
    Vec3 east = {1, 0, 0};
    /// Is the unit vector along y, or to the north.
    Vec3 north = {0, 1, 0};

    /// Returns the components of @p v along the two directions, and drops what is normal to the surface.
    Vec2 components(const Vec3 &v) const { return {dot(v, east), dot(v, north)}; }

    /// Returns the vector in space that has the components @p v.
    Vec3 in_space(const Vec2 &v) const { return v.x * east + v.y * north; }
  };

  /**
   * Represents the plane z = 0 or a sphere about the origin, with the coordinates that users see on it. These
   * are x and y in metres, or longitude and latitude in degrees. Positions in space are in metres, and the
   * north pole lies on the positive z axis.
   */
  class Surface
  {
  public:
    /// Makes the plane.
    Surface() = default;

    /// Makes a sphere of @p radius metres, whose longitudes are reported from @p first_longitude to 360°
    /// beyond it.
    Surface(const double radius, const double first_longitude)
      : sphere_radius(radius), first_longitude(first_longitude)
    {
    }

    /// Returns whether the surface is a sphere.
    bool is_sphere() const { return sphere_radius > 0; }

    /// Returns the sphere's radius in metres, or zero for the plane.
    double radius() const { return sphere_radius; }

    /// Returns x and y, or longitude and latitude in degrees, of a @p position in space.
    Vec2 coordinates(const Vec3 &position) const;

    /// Returns the position in space of the place with these @p coordinates.
    Vec3 position(const Vec2 &coordinates) const;

    /// Returns the directions of the coordinates at the place with these @p coordinates.
    Frame frame(const Vec2 &coordinates) const;

    /// Returns the directions of the coordinates at a @p position, which must lie on the surface.
    Frame frame_at(const Vec3 &position) const;

    /// Returns the shortest way along the surface between two places, as a vector in the frame at @p from.
    /// Its length is the distance to @p to in metres.
    Vec2 displacement(const Vec2 &from, const Vec2 &to) const;

    /// Returns a place as it is named in messages, such as "(longitude 10, latitude 54)".
    std::string describe(const Vec2 &coordinates) const;

  private:
    double sphere_radius = 0;
    double first_longitude = 0;
  };

  /// Returns the longitude of the same meridian that lies within 180° of @p reference.
  inline double longitude_near(const double longitude, const double reference)
  {
    return longitude - 360 * std::round((longitude - reference) / 360);
  }
}
