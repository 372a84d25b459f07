#include <rswe/mesh/interface.h>

namespace my_plugins
{
  using namespace rswe;

  /// A channel that turns through a right angle about the origin.
  class Bend : public mesh::Interface
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("Inner radius", "100", "The radius of the inner bank in metres.");
      section.declare("Width", "50", "The distance between the banks in metres.");
    }

    void parse_parameters(const Section &section) override
    {
      inner_radius = section.positive("Inner radius");
      width = section.positive("Width");
    }

    mesh::CoarseMesh coarse_mesh() const override
    {
      // The map outlives the plugin, so it takes copies of the numbers.
      const auto map = [inner_radius = inner_radius, width = width](const Vec2 &qr)
      {
        const double radius = inner_radius + width * qr.x, angle = 90 * degree * qr.y;
        return Vec3{radius * std::cos(angle), radius * std::sin(angle), 0};
      };
      return mesh::mapped_cell(map, {"inner", "outer", "inlet", "outlet"});
    }

  private:
    double inner_radius = 0;
    double width = 0;
  };

  RSWE_REGISTER(Bend, "bend",
                "A quarter of a ring, with the boundaries `inner`, `outer`, `inlet` and `outlet`.");
}
