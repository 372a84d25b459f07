#include <rswe/base/log.h>
#include <rswe/base/text.h>
#include <rswe/boundary/interface.h>
#include <rswe/commands/parameters.h>
#include <rswe/inversion/inversion_settings.h>
#include <rswe/mesh/interface.h>
#include <rswe/output/built_in.h>
#include <rswe/output/gauges/gauge_record.h>
#include <rswe/simulation/case.h>
#include <rswe/simulation/discretization.h>
#include <rswe/simulation/nested_grids.h>
#include <rswe/simulation/tracers.h>

#include <boost/algorithm/string/replace.hpp>

namespace rswe::commands
{
  namespace
  {
    using Declare = std::function<void(Section &)>;

    struct Part
    {
      std::string name;
      std::string description;
      Declare declare;
      /// For a section with a `Type`: its plugins, and the one that the template shows.
      std::vector<Part> plugins = {};
      std::string usual_plugin = {};

      std::vector<Section::Declaration> entries() const
      {
        const Input nothing;
        Log silence;
        Section section(nothing, silence);
        declare(section);
        return section.declarations();
      }
    };

    template <typename Family>
    Part family(const std::string &name, const std::string &description, const std::string &usual,
                const std::string &default_type, const Declare &more = {})
    {
      Part part = {name,
                   description,
                   [=](Section &section)
                   {
                     Registry<Family>::declare_parameters(section, default_type);
                     if (more)
                       more(section);
                   },
                   {},
                   usual};
      for (const auto &[type, entry] : Registry<Family>::entries())
        part.plugins.push_back({type, entry.description, entry.declare_parameters});
      return part;
    }

    std::vector<Part> all_parts()
    {
      return {{"", "Units are SI. A number may be a formula in the constants.", Case::declare_top_level},
              {"Equations", "What is solved.", Case::declare_equations},
              family<mesh::Interface>("Mesh", "Where it is solved.", "rectangle", "rectangle"),
              family<bathymetry::Interface>("Bathymetry", "The depth at rest, and with it the coast.",
                                            "function", "function"),
              family<flow::Interface>("Initial state",
                                      "A flow. The same plugins serve in `Exact solution`, in a boundary's "
                                      "`Data` and in a sponge's `Target`. A missing "
                                      "initial state or `Data` is the exact solution, or else rest.",
                                      "function", "function"),
              family<boundary::Interface>("Boundary default",
                                          "One section for each group of boundaries, with their names or ids "
                                          "in place of `default`, which covers the others. "
                                          "Its subsection `Data` is a flow.",
                                          "riemann", "", Case::declare_boundary),
              family<forcing::Interface>("Forcing name",
                                         "Any number of sections, each with a name of your choice.", "", ""),
              {"Tracer name",
               "A substance that the water carries. Any number of sections, each with a name of your choice.",
               declare_tracer},
              {"Boundary default/Tracer name",
               "The boundary's own value for the tracer of that name. A `Forcing` that brings water, such as "
               "a river, may have this subsection too.",
               declare_own_inflow},
              {"Discretization", "How it is solved.", declare_discretization},
              {"Grid name",
               "A finer grid inside the main one, or inside another. Any number of sections, each with a "
               "name of your choice. Each may have the subsections `Mesh`, `Bathymetry` and "
               "`Discretization`, and `Equations` with the entries on flooding.",
               declare_grid},
              {"Output", "What is written.", Case::declare_output},
              {"Output/Record name",
               "A measured series to draw over the gauge of that name, and to compare it with.",
               output::GaugeRecord::declare_parameters},
              {"Inversion", "For `rswe respond`, `scenario` and `invert`. A run does not read it.",
               inversion::InversionSettings::declare_parameters},
              family<output::Interface>(
                "Observer name", "Any number of sections, for observers from your own `Plugins`.", "", "")};
    }

    std::string markdown_table(const Part &part)
    {
      std::string text = part.description + "\n\n";
      const std::vector<Section::Declaration> entries = part.entries();
      if (!entries.empty())
        text += "| Entry | Default | Meaning |\n|---|---|---|\n";
      for (const auto &[name, default_value, description, choices] : entries)
        text += concat(
          "| `", name, "` | ", default_value.empty() ? "" : "`" + default_value + "`", " | ",
          boost::replace_all_copy(description, "|", "\\|"),
          choices.empty() || choices.front() == "true" ? "" : " One of `" + join(choices, "`, `") + "`.",
          " |\n");
      return text + (entries.empty() ? "" : "\n");
    }

    std::string as_markdown()
    {
      std::string text = "# Parameters\n\nThis page is the output of `rswe parameters --format markdown`. "
                         "[Input](input.md) describes the syntax.\n\n";
      for (const Part &part : all_parts())
      {
        text += concat("## ", part.name.empty() ? "Top level" : part.name, "\n\n", markdown_table(part));
        for (const Part &plugin : part.plugins)
          text += concat("### `Type = ", plugin.name, "`\n\n", markdown_table(plugin));
      }
      return std::string(trim(text)) + '\n';
    }

    Json as_json(const Part &part)
    {
      Json json, entries, plugins;
      for (const Section::Declaration &declaration : part.entries())
      {
        Json entry;
        entry.set("default", declaration.default_value);
        entry.set("description", declaration.description);
        entry.set("choices", declaration.choices);
        entries.set(declaration.name, entry);
      }
      for (const Part &plugin : part.plugins)
        plugins.set(plugin.name, as_json(plugin));
      json.set("description", part.description);
      json.set("entries", entries);
      if (!part.plugins.empty())
        json.set("plugins", plugins);
      return json;
    }

    /// A file to start from, with the entries of the other plugins as comments after it.
    std::string as_prm()
    {
      const Input nothing;
      Log silence;
      Section root(nothing, silence);
      std::string others;
      for (const Part &part : all_parts())
      {
        const bool is_shown = !contains(part.name, " name");
        Section section = part.name.empty() || !is_shown ? root : root.subsection(part.name);
        if (is_shown)
          part.declare(section);
        for (const Part &plugin : part.plugins)
        {
          if (plugin.name == part.usual_plugin)
          {
            plugin.declare(section);
            section.resolve("Type", plugin.name);
            continue;
          }
          others += concat("\n# In subsection ", part.name, ":\n#   set Type = ", plugin.name, "  # ",
                           plugin.description, '\n');
          for (const Section::Declaration &entry : plugin.entries())
            others +=
              concat("#   set ", entry.name, " = ", entry.default_value, "  # ", entry.description, '\n');
        }
      }
      return root.print(Section::Format::documented) + others;
    }
  }

  std::string parameter_reference(const std::string &format)
  {
    if (format == "markdown")
      return as_markdown();
    if (format == "prm")
      return as_prm();
    if (format != "json")
      throw InputError({"--format"}, "there is no format `" + excerpt(format) + "`",
                       suggest(format, {"prm", "json", "markdown"}));
    Json json;
    for (const Part &part : all_parts())
      json.set(part.name.empty() ? "Top level" : part.name, as_json(part));
    return json.str() + '\n';
  }
}
