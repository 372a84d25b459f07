#include <rswe/boundary/interface.h>

namespace rswe::boundary
{
  void Interface::declare_family_parameters(Section &section)
  {
    section.declare_choice(
      "Penalty", "upwind", {"upwind", "published"},
      "How the condition is imposed. `published` is the paper's penalty, which is stiffer.");
  }

  void Interface::parse_family_parameters(const Section &section)
  {
    published = section.choice("Penalty") == "published";
  }

  bool Interface::is_linearly_stable(const WaveSpeeds &lambda) const
  {
    constexpr double round_off = 1e-12;
    return lambda.is_subcritical() && std::abs(reflection(lambda)) <= lambda.reflection_bound() + round_off;
  }
}
