#include <rswe/bathymetry/interface.h>

namespace rswe::bathymetry
{
  class Function : public Interface
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("Depth", "", "The depth at rest in metres, positive down, as a formula in x and y.");
    }

    void parse_parameters(const Section &section) override
    {
      depth = section.expression("Depth", {"x", "y"});
    }

    std::vector<double> depths(const std::vector<Footprint> &nodes) const override
    {
      std::vector<double> found;
      found.reserve(nodes.size());
      for (const Footprint &node : nodes)
        found.push_back(depth(node.center));
      return found;
    }

  private:
    Expression depth;
  };

  RSWE_REGISTER(Function, "function", "The depth as a formula.");
}
