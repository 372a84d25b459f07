#include <rswe/mesh/interface.h>

namespace rswe::mesh
{
  class Seashell : public Interface
  {
  public:
    CoarseMesh coarse_mesh() const override
    {
      return mapped_cell(
        [](const Vec2 &qr)
        {
          const double radius = 20 + qr.x * (60 + 20 * qr.y), angle = pi * (1 + 4 * qr.y) / 6;
          return Vec3{50 + radius * std::cos(angle), radius * std::sin(angle), 0};
        });
    }
  };

  RSWE_REGISTER(
    Seashell, "seashell",
    "A widening sector about (50, 0), from 30° to 150°. `left` is the inner arc, `right` the outer one, "
    "`bottom` the edge at 30° and `top` the edge at 150°.");
}
