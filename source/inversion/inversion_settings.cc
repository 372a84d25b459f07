#include <rswe/inversion/inversion_settings.h>

namespace rswe::inversion
{
  namespace
  {
    Section declared_section(const Section &root)
    {
      Section section = root.subsection(InversionSettings::section_name);
      InversionSettings::declare_parameters(section);
      section.refuse_undeclared();
      return section;
    }
  }

  void InversionSettings::declare_parameters(Section &section)
  {
    Subfaults::declare_parameters(section);
    section.declare(
      "Smoothing", "",
      "How much the slip's roughness counts against the misfit, where 1 weighs both alike and 0 "
      "ignores it. By default cross-validation chooses it.");
    section.declare("Rigidity", "4e10", "Of the crust, in Pa. It turns the slip into a moment.");
    section.declare(
      "Noise", "0",
      "The standard deviation in metres of Gaussian noise that `scenario` adds, to make synthetic records.");
    section.declare("Noise seed", "1", "The same whole number gives the same noise.");
    section.declare_flag("Sensitivity maps", false,
                         "Whether `respond` also maps each gauge's highest response to an uplift anywhere.");
    section.declare("Sensitivity time", "",
                    "For those maps: the gauge follows the sea with this time constant in seconds, so that "
                    "waves too short for the mesh do not count. By default ten time steps; 0 follows all.");
  }

  InversionSettings::InversionSettings(const Section &root, const Context &context)
    : section(declared_section(root)),
      subfaults(section, context),
      rigidity(section.positive("Rigidity")),
      noise(section.non_negative("Noise")),
      wants_sensitivity(section.flag("Sensitivity maps"))
  {
    if (section.has_value("Smoothing"))
      smoothing = section.non_negative("Smoothing");
    if (constexpr double most = 1e6; smoothing > most)
      section.refuse("Smoothing", "so much would leave no slip", "Give at most 1e6, or leave it empty.");
    if (constexpr double softest_rock = 1e6; rigidity < softest_rock)
      section.refuse("Rigidity", "no rock is so soft", "It is in Pa, so 40 GPa is 4e10.");
    const double seed = section.non_negative("Noise seed");
    if (seed != std::floor(seed) || seed > 1e9)
      section.refuse("Noise seed", "this is no whole number from 0 to 1e9", "Give one.");
    noise_seed = static_cast<unsigned int>(seed);
    if (section.has_value("Sensitivity time"))
      sensitivity_time = section.non_negative("Sensitivity time");
  }
}
