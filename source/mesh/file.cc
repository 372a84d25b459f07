#include <rswe/mesh/from_quad_mesh.h>
#include <rswe/mesh/interface.h>

namespace rswe::mesh
{
  class File : public Interface
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("File", "", "A mesh of quadrilaterals from Gmsh (text, version 2.2 or 4.1) or Abaqus.");
    }

    void parse_parameters(const Section &section) override
    {
      mesh = from_quad_mesh(formats::read_quad_mesh(section.file("File"), section.origin("File")));
    }

    CoarseMesh coarse_mesh() const override { return mesh; }

  private:
    CoarseMesh mesh;
  };

  RSWE_REGISTER(File, "file",
                "A planar mesh from a file. Each quadrilateral is a block, higher-order elements give curved edges, and "
                "physical curves or surfaces name the boundaries. Edges in no group have the id 0.");
}
