#include <rswe/mesh/interface.h>

namespace rswe::mesh
{
  class Mapping : public Interface
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("Map", "", "`x(q, r); y(q, r)` for q and r from 0 to 1. It may be left-handed.");
      declare_periodic(section);
    }

    void parse_parameters(const Section &section) override
    {
      map = section.vector_expression("Map", {"q", "r"});
      periodic = parse_periodic(section);
    }

    CoarseMesh coarse_mesh() const override
    {
      CoarseMesh mesh = mapped_cell([map = map](const Vec2 &qr) { return Surface().position(map(qr)); });
      mesh.periodic = periodic;
      return mesh;
    }

  private:
    VectorExpression map;
    std::array<bool, 2> periodic = {};
  };

  RSWE_REGISTER(Mapping, "mapping",
                "One curved block given by a formula. The boundaries `left`, `right`, `bottom` and `top` are "
                "q = 0, q = 1, r = 0 and r = 1.");
}
