#include <rswe/base/text.h>
#include <rswe/mesh/interface.h>

#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/tria.h>

namespace rswe::mesh
{
  class Generator : public Interface
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("Name", "",
                      "A function of deal.II's GridGenerator, such as `hyper_ball` or `hyper_shell`.");
      section.declare(
        "Arguments", "",
        "All of its arguments after the triangulation, separated by colons: `0, 0 : 1 : false` for "
        "`hyper_ball` (centre, radius, spherical inner cells).");
    }

    void parse_parameters(const Section &section) override
    {
      const std::string name = section.choice("Name");
      try
      {
        dealii::GridGenerator::generate_from_name_and_arguments(*triangulation, name,
                                                                section.text("Arguments"));
      }
      catch (const std::exception &)
      {
        const std::string reason = current_error().what();
        if (contains(reason, "not recognized") || contains(reason, "not implemented"))
          section.refuse("Name", "deal.II has no planar mesh generator of this name",
                         suggest(name, {"hyper_cube", "hyper_rectangle", "subdivided_hyper_cube",
                                        "subdivided_hyper_rectangle", "hyper_ball", "hyper_ball_balanced",
                                        "half_hyper_ball", "quarter_hyper_ball", "hyper_shell",
                                        "half_hyper_shell", "quarter_hyper_shell", "eccentric_hyper_shell",
                                        "hyper_L", "cheese", "plate_with_a_hole", "channel_with_cylinder",
                                        "hyper_cube_with_cylindrical_hole"}));
        section.refuse(
          "Arguments", "`" + name + "` cannot use them (" + excerpt(reason, 100) + ")",
          "Give every argument that deal.II lists for it, the optional ones too, separated by colons.");
      }
      if (triangulation->n_active_cells() == 0)
        section.refuse("Arguments", "they give no cells",
                       "Check them against deal.II's description of `" + name + "`.");
    }

    CoarseMesh coarse_mesh() const override { return {triangulation}; }

  private:
    std::shared_ptr<dealii::Triangulation<2>> triangulation = std::make_shared<dealii::Triangulation<2>>();
  };

  RSWE_REGISTER(Generator, "generator",
                "A planar mesh from deal.II's GridGenerator, with its boundary ids and curved edges. Each "
                "cell is a block.");
}
