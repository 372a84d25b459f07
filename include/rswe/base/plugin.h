#pragma once

/// @file
/// Declares the base of all plugins, and registers them by name.

#include <rswe/base/build.h>
#include <rswe/base/context.h>
#include <rswe/base/log.h>
#include <rswe/base/parameters.h>

#include <map>
#include <memory>
#include <string>
#include <vector>

/// Holds all of rswe. Each family of plugins has a namespace of its own inside it.
namespace rswe
{
  /**
   * Gives every plugin its entries in the parameter file, and the context of the case.
   *
   * Each rank makes an object of its own for each section that names the plugin. The class needs a default
   * constructor. The entries are declared, the object is made, and then it reads its parameters.
   */
  class Plugin
  {
  public:
    /// Lets an object be destroyed through a pointer to this base.
    virtual ~Plugin() = default;

    /// Declares the plugin's entries. A plugin that has any hides this with a static function of its own.
    static void declare_parameters(Section & /*section*/) {}

    /// Reads and checks the plugin's entries, before the run. It may use context().
    virtual void parse_parameters(const Section & /*section*/) {}

    /// Declares the entries that all plugins of a family share. Only a family's interface hides it.
    static void declare_family_parameters(Section & /*section*/) {}

    /// Reads the family's entries, just before parse_parameters() is called.
    virtual void parse_family_parameters(const Section & /*section*/) {}

    /// Reads the family's parameters and then the plugin's. Registry::create() calls it. The @p context must
    /// outlive the plugin.
    void initialize(const Section &section, const Context &context)
    {
      case_context = &context;
      parse_family_parameters(section);
      parse_parameters(section);
    }

  protected:
    /// Returns what is known of the case. It must not be called in a constructor.
    const Context &context() const { return *case_context; }

  private:
    const Context *case_context = nullptr;
  };

  /// Keeps the plugins of one family by name. `Family` is the family's interface, such as flow::Interface.
  template <typename Family>
  class Registry
  {
  public:
    /// Holds what is needed to list and to make a plugin.
    struct Entry
    {
      /// Explains the plugin to the user.
      std::string description;

      /// Points to the plugin's static function that declares its entries.
      void (*declare_parameters)(Section &);

      /// Makes an object that has not yet read its parameters.
      std::unique_ptr<Family> (*construct)();

      /// Holds the description of an earlier plugin of the same name, if this one has replaced any.
      std::optional<std::string> replaces = {};
    };

    /// Returns the family's plugins, both built in and loaded, by their names.
    static std::map<std::string, Entry> &entries()
    {
      static std::map<std::string, Entry> registered;
      return registered;
    }

    /// Declares `Type` and the family's entries. An empty @p default_type leaves the choice to the user.
    static void declare_parameters(Section &section, const std::string &default_type)
    {
      std::vector<std::string> names;
      for (const auto &entry : entries())
        names.push_back(entry.first);
      section.declare_choice("Type", default_type, names,
                             "The plugin. Its entries follow in the same section.");
      Family::declare_family_parameters(section);
    }

    /// Returns the plugin that @p section names as its `Type`, with its parameters read. Entries that nobody
    /// has declared are refused. A plugin can use this to hold another, as a sponge holds its target flow.
    static std::unique_ptr<Family> create(Section section, const Context &context,
                                          const std::string &default_type = "")
    {
      declare_parameters(section, default_type);
      const Entry &entry = entries().at(section.choice("Type"));
      if (entry.replaces)
        section.log().warn(section.origin("Type").prefix() +
                           "two plugins have this name. The one that was registered last is used (\"" +
                           entry.description + "\"), and not the other (\"" + *entry.replaces +
                           "\"). Give each its own name.");
      entry.declare_parameters(section);
      section.drop_entries_of_replaced_types(
        [](const std::string &type, Section &scratch)
        {
          if (const auto found = entries().find(type); found != entries().end())
            found->second.declare_parameters(scratch);
        });
      section.refuse_undeclared();

      std::unique_ptr<Family> plugin = entry.construct();
      plugin->initialize(section, context);
      return plugin;
    }
  };

  /// Adds a plugin to the registry of its family; see RSWE_REGISTER. A later one of the same name replaces
  /// it, and a case that uses the name is warned of that.
  template <typename Class>
  bool register_plugin(const char *name, const char *description) noexcept
  {
    using Family = typename Class::Family;
    auto &entries = Registry<Family>::entries();
    const auto earlier = entries.find(name);
    entries[name] = {description, &Class::declare_parameters,
                     []() -> std::unique_ptr<Family> { return std::make_unique<Class>(); },
                     earlier == entries.end() ? std::nullopt : std::optional(earlier->second.description)};
    return true;
  }
}

/// Precedes #RSWE_BUILD in a library of plugins, so that the program can tell what the library was built for.
#define RSWE_PLUGIN_MARK "This plugin was built for "

/**
 * Makes @p Class available as `set Type = name` when its library is loaded, and marks the library with its
 * build. Write it after the class and in its namespace, since @p Class must be a plain name. `rswe
 * parameters` shows the @p description.
 */
#define RSWE_REGISTER(Class, name, description)                                                              \
  [[gnu::used]] static const char Class##_build[] = RSWE_PLUGIN_MARK RSWE_BUILD;                             \
  [[maybe_unused]] static const bool Class##_is_registered = ::rswe::register_plugin<Class>(name, description)
