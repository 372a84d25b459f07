#include <rswe/base/surface.h>
#include <rswe/base/text.h>

namespace rswe
{
  Vec2 Surface::coordinates(const Vec3 &position) const
  {
    if (!is_sphere())
      return {position.x, position.y};

    // A node on the first meridian must not jump by 360° through round-off.
    constexpr double round_off = 1e-10;
    const double longitude = std::atan2(position.y, position.x) / degree;
    const double from_axis = std::sqrt(position.x * position.x + position.y * position.y);
    return {longitude_near(longitude, first_longitude + 180 - round_off),
            std::atan2(position.z, from_axis) / degree};
  }

  Vec3 Surface::position(const Vec2 &coordinates) const
  {
    if (!is_sphere())
      return {coordinates.x, coordinates.y, 0};
    const double lon = coordinates.x * degree, lat = coordinates.y * degree;
    return sphere_radius * Vec3{std::cos(lat) * std::cos(lon), std::cos(lat) * std::sin(lon), std::sin(lat)};
  }

  Frame Surface::frame(const Vec2 &coordinates) const
  {
    if (!is_sphere())
      return {};
    const double lon = coordinates.x * degree, lat = coordinates.y * degree;
    return {{-std::sin(lon), std::cos(lon), 0},
            {-std::sin(lat) * std::cos(lon), -std::sin(lat) * std::sin(lon), std::cos(lat)}};
  }

  Frame Surface::frame_at(const Vec3 &position) const
  {
    if (!is_sphere())
      return {};
    const double from_axis = std::sqrt(position.x * position.x + position.y * position.y);
    if (from_axis == 0)
      return frame(coordinates(position));
    const double cos_lon = position.x / from_axis, sin_lon = position.y / from_axis,
                 sin_lat = position.z / sphere_radius;
    return {{-sin_lon, cos_lon, 0}, {-sin_lat * cos_lon, -sin_lat * sin_lon, from_axis / sphere_radius}};
  }

  Vec2 Surface::displacement(const Vec2 &from, const Vec2 &to) const
  {
    if (!is_sphere())
      return to - from;
    const Vec3 target = position(to);
    const Vec2 tangential = frame(from).components(target);
    const double distance =
      sphere_radius * std::atan2(norm(tangential), dot(position(from), target) / sphere_radius);
    return norm(tangential) > 0 ? distance / norm(tangential) * tangential : Vec2{distance, 0};
  }

  std::string Surface::describe(const Vec2 &coordinates) const
  {
    const double round_off = 1e-12 * norm(coordinates);
    const auto tidy = [&](const double value) { return std::abs(value) <= round_off ? 0. : value; };
    return concat(is_sphere() ? "(longitude " : "(", tidy(coordinates.x), is_sphere() ? ", latitude " : ", ",
                  tidy(coordinates.y), ')');
  }
}
