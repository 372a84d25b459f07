#include <rswe/base/text.h>
#include <rswe/grid/layout.h>
#include <rswe/kernel/instruction_set.h>
#include <rswe/simulation/discretization.h>
#include <rswe/stepping/time_method.h>

namespace rswe
{
  void declare_discretization(Section &section)
  {
    section.declare_choice("Order", "4", {"2", "4", "6", "8"},
                           "The order of the interior stencils. With boundaries or interfaces the error "
                           "falls at the rate 2, 3, 4 or 5.");
    std::vector<std::string> methods;
    for (const stepping::TimeMethod &method : stepping::time_methods())
      methods.push_back(method.name);
    section.declare_choice("Time method", "", methods,
                           "`low storage`, the default, has five stages and order 4. `ssp` has four stages "
                           "and order 3, and is an average of Euler steps. It is the default with flooding.");
    section.declare("CFL", "",
                    "The time step over the shortest time in which a wave crosses a spacing. By default a "
                    "safe value for the order, which follows the stiffness of the penalties.");
    section.declare("Time step", "",
                    "A fixed step in place of `CFL`. It is shortened evenly to reach each output time.");
    section.declare("Reference speed", "", "A fixed speed in place of the local wave speed in the CFL rule.");
    section.declare("Dissipation", "",
                    "The strength of the damping of the shortest waves, from 0 to 1. By default 0, or 0.2 "
                    "with land, flooding or bathymetry from a file.");
    section.declare_choice("Interfaces", "upwind", {"upwind", "conservative"},
                           "Whether interfaces between blocks damp jumps or conserve energy.");
    section.declare_choice(
      "Precision", "double", {"double", "single"},
      "`single` stores and computes the state in floats. That is faster and takes less memory, "
      "and leaves about six digits.");
    section.declare("Still water tolerance", "",
                    "Water that is within this many metres of rest is not swept, and lower waves are lost. "
                    "By default all water is swept.");
    section.declare(
      "Patch size", "",
      "The most nodes along q and r that a thread takes at a time. It changes the speed, never the result.");
    section.declare_choice(
      "Instruction set", "best", {"best", "avx512", "avx2", "baseline"},
      "The kernel to run. `avx512` and `avx2` give the same bits; `baseline` differs by round-off.");
  }

  Settings read_discretization(const Section &section, const Section &equations)
  {
    Settings settings;
    const bool has_flooding = equations.flag("Flooding");
    settings.dry_depth = equations.optional_positive("Dry depth");
    settings.wind_fade_depth = equations.optional_positive("Wind fade depth");

    settings.order = std::stoi(section.choice("Order"));
    if (section.has_value("Time method"))
      settings.time_method = section.choice("Time method");
    else if (has_flooding)
      settings.time_method = "ssp";
    if (has_flooding && !stepping::time_method(settings.time_method).euler_step)
      section.refuse("Time method", "it cannot keep the depth from falling below zero",
                     "Flooding needs `ssp`, which is its default.");
    settings.cfl = section.optional_positive("CFL");
    settings.time_step = section.optional_positive("Time step");
    settings.reference_speed = section.optional_positive("Reference speed");
    settings.upwind_interfaces = section.choice("Interfaces") == "upwind";
    settings.still_water_tolerance = section.optional_positive("Still water tolerance");
    settings.precision = section.choice("Precision") == "single" ? Precision::floats : Precision::doubles;

    if (section.has_value("Dissipation"))
      settings.dissipation = section.non_negative("Dissipation");
    if (settings.dissipation > 1.)
      section.refuse("Dissipation", "so much would make the time step unstable",
                     "Choose a value from 0 to 1; 0.2 suits real bathymetry.");

    if (section.has_value("Patch size"))
    {
      const std::vector<int> size = section.counts("Patch size");
      if (std::min(size[0], size[1]) < grid::Layout::smallest_tile ||
          size[0] > widest_patch(settings.precision))
        section.refuse("Patch size", "no such patch can be made",
                       concat("Give at least ", grid::Layout::smallest_tile, " nodes each way, and at most ",
                              widest_patch(settings.precision), " along q."));
      settings.patch_size = {size[0], size[1]};
    }

    const std::vector<std::string> usable = kernel::instruction_sets();
    if (const std::string wanted = section.choice("Instruction set"); wanted != "best")
      settings.instruction_set = std::find(usable.begin(), usable.end(), wanted) - usable.begin();
    if (settings.instruction_set == usable.size())
      section.refuse("Instruction set", "this processor does not have it",
                     "It has " + join(usable, ", ") + ".");
    return settings;
  }

  void require_arrivals_above_tolerance(const Section &section, const Settings &settings)
  {
    if (settings.arrival_threshold && settings.still_water_tolerance >= settings.arrival_threshold)
      section.refuse("Still water tolerance",
                     concat("it would hide waves that count as arrived, since Output/Arrival threshold is ",
                            *settings.arrival_threshold),
                     "Lower the tolerance to a fifth of that or less, or raise the threshold.");
  }
}
