#include <rswe/mesh/interface.h>

namespace rswe::mesh
{
  class Panel : public Interface
  {
  public:
    CoarseMesh coarse_mesh() const override
    {
      return mapped_cell(
        [](const Vec2 &qr)
        {
          const double a = std::tan(pi / 2 * (qr.x - 0.5)), b = std::tan(pi / 2 * (qr.y - 0.5));
          return 50 * std::sqrt(3 / (1 + a * a + b * b)) * Vec3{a, b, 0};
        });
    }
  };

  RSWE_REGISTER(
    Panel, "panel",
    "One face of a cubed sphere seen from above, with corners at (±50, ±50). Boundaries as for `rectangle`.");
}
