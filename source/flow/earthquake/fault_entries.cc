#include <rswe/base/extent.h>
#include <rswe/base/text.h>
#include <rswe/flow/earthquake/fault_entries.h>
#include <rswe/formats/faults/fault_format.h>
#include <rswe/formats/geolocation.h>
#include <rswe/formats/units.h>

#include <algorithm>

namespace rswe::flow
{
  void FaultEntries::declare_shape(Section &section)
  {
    section.declare("Position", "", "x and y, or longitude and latitude.");
    section.declare_choice("Position is", "top center", {"top center", "centroid", "bottom center", "sift"},
                           "The point of the fault that `Position` and `Depth` give, or the rows of a "
                           "table. `sift` is the bottom center, with the depth of the top. Other files say "
                           "which point they give.");
    section.declare("Depth", "", "Below the sea floor, in metres.");
    section.declare("Length", "", "Along the strike, in metres.");
    section.declare("Width", "", "Down the dip, in metres.");
    section.declare("Strike", "",
                    "In degrees clockwise from north, or from the y axis. The fault dips to its right.");
    section.declare("Dip", "", "In degrees from 0 to 90.");
    section.declare("Rake", "", "In degrees: 0 is left-lateral and 90 a thrust.");
  }

  void FaultEntries::declare_reading(Section &section)
  {
    section.declare("Length unit", "",
                    "The unit of a table's depths, lengths and widths, such as `km`, where it states none.");
    section.declare("Unit sources", "",
                    "The rows to take from SIFT's unit sources, with the factors of their slip: "
                    "`4.5*acsza31 + 2*acszb31`.");
    section.declare("Poisson ratio", "0.25", "Of the crust.");
    section.declare_flag("Horizontal motion", false,
                         "Whether a sloping bed that moves sideways lifts the water too (Tanioka and "
                         "Satake 1996).");
    section.declare("Slope distance", "",
                    "The distance over which that slope is measured, in metres. By default it is twice "
                    "the depth of the water.");
  }

  FaultEntries::FaultEntries(Section section, const Context &context, std::string file_entry)
    : section(std::move(section)), context(context), file_entry(std::move(file_entry))
  {
  }

  double FaultEntries::poisson_ratio() const
  {
    const double ratio = section.non_negative("Poisson ratio");
    if (ratio > 0.5)
      section.refuse("Poisson ratio", "no solid has it", "Give a value from 0 to 0.5.");
    return ratio;
  }

  std::optional<BedSlope> FaultEntries::slope(const formats::FaultModel &model) const
  {
    if (section.flag("Horizontal motion"))
      return BedSlope(context, section.optional_positive("Slope distance"), model.faults.front().width / 100,
                      section.origin("Horizontal motion"));
    if (section.has_value("Slope distance"))
      section.refuse("Slope distance", "the slope does not count", "Set `Horizontal motion = true`.");
    return std::nullopt;
  }

  formats::Fault::Reference FaultEntries::read_reference() const
  {
    const std::string point = section.choice("Position is");
    return point == "centroid"        ? formats::reference::centroid
           : point == "bottom center" ? formats::reference::bottom_center
           : point == "sift"          ? formats::reference::sift
                                      : formats::reference::top_center;
  }

  formats::FaultModel FaultEntries::read_other_file(const std::string &path, const Origin &named_at,
                                                    const Wanted wanted) const
  {
    formats::FaultRequest request = {path, named_at, section.log(), &context};
    request.reference = read_reference();
    if (section.has_value("Length unit"))
      request.length_unit = formats::require_unit(section.text("Length unit"), formats::Quantity::length,
                                                  "the table", section.origin("Length unit"));
    request.wants_slips = wanted != Wanted::shapes;
    request.wants_times = wanted == Wanted::times;
    formats::FaultModel model = formats::read_faults(request);
    if (const auto [of_position, of_depth] = model.faults.front().reference;
        request.reference.of_position > 0 &&
        (of_position != request.reference.of_position || of_depth != request.reference.of_depth))
      section.log().warn(section.origin("Position is").prefix() +
                         "this is not used, because the file says which point it gives.");

    return model;
  }

  formats::FaultModel FaultEntries::read_file(const Wanted wanted) const
  {
    formats::FaultModel model = read_other_file(section.file(file_entry), section.origin(file_entry), wanted);
    const auto to_weight = [&](const std::string &text)
    {
      const std::vector<double> numbers = section.numbers_in("Unit sources", text);
      if (numbers.size() != 1)
        section.refuse("Unit sources", "`" + excerpt(text) + "` is not a factor", "Give one number.");
      return numbers.front();
    };
    if (section.has_value("Unit sources"))
      model.pick(section.text("Unit sources"), to_weight, section.origin("Unit sources"));
    if (model.is_database)
      section.refuse(file_entry, concat("this is a database of ", model.faults.size(), " unit sources"),
                     concat("Pick those of the earthquake, as in `Unit sources = 4.5*",
                            excerpt(model.faults.front().name), "`."));
    return model;
  }

  formats::FaultModel FaultEntries::read_single_fault(const double slip) const
  {
    for (const char *name : {"Unit sources", "Length unit"})
      if (section.has_value(name))
        section.refuse(name, "it is about a file", "Give the `" + file_entry + "`, or leave it out.");
    formats::FaultModel model;
    model.is_geographic = context.surface.is_sphere();
    model.add({read_reference(), section.pair("Position"), section.non_negative("Depth"),
               section.positive("Length"), section.positive("Width"), section.number("Strike"),
               section.number("Dip"), section.number("Rake"), slip, section.origin()});
    // A depth of a metre or so only keeps the fault off the surface.
    if (const formats::Fault &fault = model.faults.front();
        fault.depth > 1 && fault.depth < 1e-3 * fault.width)
      section.log().warn(concat(section.origin("Depth").prefix(), "it is in metres, and the fault is ",
                                fault.width / 1000, " km wide."));
    return model;
  }

  void FaultEntries::doubt(const formats::FaultModel &model) const
  {
    const std::vector<formats::Fault> &faults = model.faults;
    std::optional<formats::Geolocation> geolocation;
    if (model.is_geographic)
      geolocation.emplace(context, section.origin(file_entry));

    std::vector<double> distances;
    bool is_any_near = false;
    for (const formats::Fault &fault : faults)
    {
      if (model.is_geographic && std::abs(fault.slip) > 0.01 * fault.length)
        section.log().warn(section.origin().prefix() +
                           "a fault slips by more than a hundredth of its length. Lengths are in metres, "
                           "unless a heading gives a unit, as in `length (km)`, or `Length unit` does.");
      const Vec2 on_mesh = geolocation ? geolocation->from_geographic(fault.position) : fault.position;
      const double distance = std::isnan(on_mesh.x) ? HUGE_VAL : distance_from_mesh(context, on_mesh);
      distances.push_back(distance);
      is_any_near =
        is_any_near || is_near_mesh(context, on_mesh, 3) || distance <= fault.length + fault.width;
    }

    const auto [nearest, farthest] = std::minmax_element(distances.begin(), distances.end());
    constexpr double longest_rupture = 2000e3;
    if (const formats::Fault &stray = faults[farthest - distances.begin()];
        !is_any_near || *farthest > *nearest + longest_rupture)
      section.log().warn(stray.origin.prefix() + "the fault at " + context.surface.describe(stray.position) +
                         " is far from the mesh. Check the order and signs of its coordinates.");
  }
}
