#include <rswe/base/text.h>
#include <rswe/output/selection.h>

#include <algorithm>

namespace rswe::output
{
  namespace
  {
    /// The names of the case's sections `Tracer <name>`.
    std::vector<std::string> names_of_tracers(const Section &section)
    {
      constexpr std::string_view kind = "Tracer ";
      std::vector<std::string> names;
      for (const auto &[path, value] : section.all_values())
        if (starts_with(path, kind) && contains(path, "/Initial"))
          names.push_back(path.substr(kind.size(), path.find('/') - kind.size()));
      return names;
    }

    std::vector<std::string> read_field_names(const Section &section, const Context &context)
    {
      if (section.choice("Fields") == "all")
        return {};
      std::vector<std::string> known = {"elevation",           "depth", "bed", "velocity", "vorticity",
                                        "potential_vorticity", "froude"};
      if (context.has_flooding)
        known.emplace_back("wet");
      if (context.model == Model::thermal)
        known.emplace_back("buoyancy");

      const std::vector<std::string> tracers = names_of_tracers(section);
      known.insert(known.end(), tracers.begin(), tracers.end());

      const std::string list = section.text("Fields");
      std::vector<std::string_view> names = words(list, ",; \t");
      // NetCDF files and gauges have the velocity under the names of its components.
      std::replace_if(
        names.begin(), names.end(), [](const std::string_view name) { return name == "u" || name == "v"; },
        "velocity");
      if (names.empty())
        section.refuse("Fields", "this names no field", "To write no fields, set `Interval = 0`.");
      for (const std::string_view name : names)
        if (std::count(known.begin(), known.end(), name) == 0)
          section.refuse("Fields", "this case has no field `" + excerpt(name) + "`", suggest(name, known));
      return {names.begin(), names.end()};
    }

    bool meets_mesh(const Region &region, const Context &context)
    {
      const auto &[low, high] = context.extent;
      const Vec2 middle = 0.5 * (low + high), reach = 0.5 * (high - low + region.upper - region.lower);
      const double x = region.is_on_sphere ? longitude_near(region.middle().x, middle.x) : region.middle().x;
      return std::abs(x - middle.x) < reach.x && std::abs(region.middle().y - middle.y) < reach.y;
    }
  }

  void Selection::declare_parameters(Section &section)
  {
    section.declare("Fields", "all",
                    "The fields that snapshots hold, separated by commas: `elevation`, `depth`, `bed`, "
                    "`velocity`, `vorticity`, `potential_vorticity`, `froude`, with flooding `wet`, in the "
                    "thermal model `buoyancy`, and the names of tracers.");
    section.declare("Region", "",
                    "`x0, y0, x1, y1`: the box that snapshots cover. By default the whole mesh.");
  }

  Selection::Selection(const Section &section, const Context &context)
    : fields(read_field_names(section, context))
  {
    if (!section.has_value("Region"))
      return;
    box.emplace(section, "Region", context);
    if (!meets_mesh(*box, context))
      section.refuse("Region",
                     concat("the box lies outside the mesh, which reaches from ",
                            context.surface.describe(context.extent[0]), " to ",
                            context.surface.describe(context.extent[1])),
                     "Give x0, y0, x1, y1 in the mesh's coordinates.");
  }

  bool Selection::wants(const std::string &field) const
  {
    return fields.empty() || std::count(fields.begin(), fields.end(), field) > 0;
  }
}
