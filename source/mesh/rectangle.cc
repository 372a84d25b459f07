#include <rswe/mesh/interface.h>

namespace rswe::mesh
{
  class Rectangle : public Interface
  {
  public:
    static void declare_parameters(Section &section)
    {
      Corners::declare(section, "-50, -50", "50, 50", "x and y");
      declare_periodic(section);
    }

    void parse_parameters(const Section &section) override
    {
      corners = Corners::parse(section);
      periodic = parse_periodic(section);
    }

    CoarseMesh coarse_mesh() const override
    {
      CoarseMesh mesh =
        mapped_cell([corners = corners](const Vec2 &qr) { return Surface().position(corners(qr)); });
      mesh.periodic = periodic;
      return mesh;
    }

  private:
    Corners corners;
    std::array<bool, 2> periodic = {};
  };

  RSWE_REGISTER(Rectangle, "rectangle",
                "A Cartesian grid, with the boundaries `left`, `right`, `bottom` and `top` (ids 0 to 3).");
}
