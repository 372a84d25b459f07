#include <rswe/bathymetry/interface.h>

namespace my_plugins
{
  using namespace rswe;

  /// Dean's equilibrium profile of a sandy beach, H = A x^(2/3), with the shore at x = 0.
  class DeanBeach : public bathymetry::Interface
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("Scale", "0.1", "The factor A in m^(1/3), which grows with the size of the grains.");
    }

    void parse_parameters(const Section &section) override
    {
      if (context().surface.is_sphere())
        section.refuse("Type", "this beach needs x in metres", "Use a planar mesh.");
      scale = section.positive("Scale");
    }

    std::vector<double> depths(const std::vector<bathymetry::Footprint> &nodes) const override
    {
      std::vector<double> found;
      found.reserve(nodes.size());
      // Behind the shore the ground rises in the same way, and its depth is negative.
      for (const bathymetry::Footprint &node : nodes)
        found.push_back(scale * std::cbrt(node.center.x * std::abs(node.center.x)));
      return found;
    }

  private:
    double scale = 0;
  };

  RSWE_REGISTER(DeanBeach, "dean beach", "A beach whose depth grows as x^(2/3).");
}
