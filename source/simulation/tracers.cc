#include <rswe/base/text.h>
#include <rswe/boundary/interface.h>
#include <rswe/forcing/river.h>
#include <rswe/input/separated_expression.h>
#include <rswe/simulation/case.h>
#include <rswe/simulation/tracers.h>

#include <set>

namespace rswe
{
  namespace
  {
    constexpr std::size_t most_tracers = 1000, longest_tracer_name = 64;

    /// Snapshots hold floats, and this leaves them room for what a source adds.
    constexpr double largest_tracer_value = 1e30;

    void require_moderate(const double value, const Origin &origin)
    {
      if (std::abs(value) > largest_tracer_value)
        throw InputError(origin,
                         concat("the value ", value, " is beyond the limit of ", largest_tracer_value),
                         "Check it, or measure the tracer in a larger unit.");
    }

    /// A formula in x, y and t that refuses values which a tracer cannot have.
    class TracerFormula : public Field<double>
    {
    public:
      TracerFormula(const Section &section, const std::string &entry)
        : formula(section.expression(entry)), origin(section.origin(entry))
      {
      }

      double value(const Place &place, const double time) const override
      {
        const double found = formula.value(place, time);
        require_moderate(found, origin);
        return found;
      }

      bool is_steady() const override { return formula.is_steady(); }

      std::unique_ptr<Sampler<double>> sampler(const std::vector<Place> &places) const override
      {
        return std::make_unique<Checked>(formula.sampler(places), origin);
      }

    private:
      class Checked : public Sampler<double>
      {
      public:
        Checked(std::unique_ptr<Sampler<double>> unchecked, const Origin &origin)
          : unchecked(std::move(unchecked)), origin(origin)
        {
        }

        void evaluate(const double time, const std::size_t first, const std::size_t count,
                      double *values) const override
        {
          unchecked->evaluate(time, first, count, values);
          for (std::size_t n = 0; n < count; ++n)
            require_moderate(values[n], origin);
        }

      private:
        std::unique_ptr<Sampler<double>> unchecked;
        const Origin &origin;
      };

      SeparatedExpression formula;
      Origin origin;
    };

    Tracer::Values tracer_formula(const Section &section, const std::string &entry)
    {
      return std::make_shared<TracerFormula>(section, entry);
    }

    /// Whether a field, a column, a NetCDF variable or a data set of a checkpoint has the name, or may have.
    bool is_name_in_output(const std::string &name)
    {
      const auto starts = {"max_", "volume_", "energy_", "buoyancy_"};
      return is_among("elevation depth bed velocity u v u_q u_r vorticity potential_vorticity froude wet "
                      "buoyancy arrival_time all time step volume energy enstrophy wet_area x y i j "
                      "longitude latitude crs station station_name name_length",
                      name) ||
             std::any_of(starts.begin(), starts.end(),
                         [&](const char *start) { return starts_with(name, start); });
    }

    void require_tracer_name(const Section &section, const std::vector<std::string> &all_names)
    {
      const std::string name = section.label();
      const auto is_allowed = [](const unsigned char c)
      { return std::isalnum(c) != 0 || c == '_' || c == '-'; };
      if (name.empty() || name.size() > longest_tracer_name ||
          std::isalpha(static_cast<unsigned char>(name.front())) == 0 ||
          !std::all_of(name.begin(), name.end(), is_allowed))
        throw InputError(section.origin(),
                         concat("a tracer needs a name that starts with a letter, and has up to ",
                                longest_tracer_name, " letters, digits, `_` and `-`"),
                         "Write it like `subsection Tracer red_dye`.");
      if (is_name_in_output(name))
        throw InputError(section.origin(), "the output needs the name `" + name + "` for itself",
                         "Give the tracer another name.");

      const std::size_t last_part = name.rfind('_');
      if (last_part != std::string::npos &&
          is_among("inflow forcing feedback refinement", name.substr(last_part + 1)) &&
          std::count(all_names.begin(), all_names.end(), name.substr(0, last_part)) > 0)
        throw InputError(section.origin(),
                         "`" + name + "` is a term in the budget of the tracer `" +
                           name.substr(0, last_part) + "`",
                         "Give the tracer another name.");
    }

    Tracer read_tracer(const Section &section, const Problem &problem)
    {
      Tracer tracer;
      tracer.name = section.label();
      tracer.origin = section.origin();
      tracer.initial = tracer_formula(section, "Initial");
      if (const Expression source = section.expression("Source");
          source.depends_on("x") || source.depends_on("y") || source.depends_on("t") || source() != 0)
        tracer.source = tracer_formula(section, "Source");
      tracer.decay = section.non_negative("Decay");
      tracer.diffusivity = section.non_negative("Diffusivity");
      require_moderate(tracer.decay, section.origin("Decay"));
      require_moderate(tracer.diffusivity, section.origin("Diffusivity"));

      const Tracer::Values inflow = tracer_formula(section, "Inflow");
      for (const auto &[id, boundary] : problem.boundaries)
        tracer.of_boundaries[id] = inflow;
      for (std::size_t f = 0; f < problem.forcings.size(); ++f)
        if (const forcing::Interface *forcing = problem.forcings[f].get();
            dynamic_cast<const forcing::River *>(forcing) != nullptr)
          tracer.of_forcings[f] = inflow;
        else if (dynamic_cast<const forcing::Inflow *>(forcing) != nullptr)
          tracer.of_forcings[f] = std::make_shared<SeparatedExpression>();
      return tracer;
    }

    /// The inflows that the section of a boundary or a forcing has of its own, by the numbers of the tracers.
    std::map<std::size_t, Tracer::Values> read_own_inflows(Section &owner,
                                                           const std::vector<std::string> &names)
    {
      std::map<std::size_t, Tracer::Values> inflows;
      for (Section &section : owner.labelled_subsections("Tracer"))
      {
        const auto found = std::find(names.begin(), names.end(), section.label());
        if (found == names.end())
          throw InputError(section.origin(), "the case has no tracer `" + excerpt(section.label()) + "`",
                           names.empty() ? "Add a `subsection Tracer <name>` at the top level."
                                         : suggest(section.label(), names));
        declare_own_inflow(section);
        section.refuse_undeclared();
        inflows[found - names.begin()] = tracer_formula(section, "Inflow");
      }
      return inflows;
    }

    void read_inflows_of_boundaries(Section &root, const std::vector<std::string> &names, Problem &problem)
    {
      std::vector<Section> sections = root.labelled_subsections("Boundary");
      std::set<unsigned int> named;
      for (const Section &section : sections)
        if (section.label() != "default")
          for (const unsigned int id : find_boundaries(problem.domain, section.label(), section.origin()))
            named.insert(id);
      std::vector<unsigned int> others;
      for (const auto &[id, boundary] : problem.boundaries)
        if (named.count(id) == 0)
          others.push_back(id);

      for (Section &section : sections)
      {
        const std::map<std::size_t, Tracer::Values> inflows = read_own_inflows(section, names);
        const std::vector<unsigned int> ids =
          section.label() == "default" ? others
                                       : find_boundaries(problem.domain, section.label(), section.origin());
        if (!inflows.empty() && !ids.empty() && problem.boundaries.at(ids.front()).condition->is_closed())
          section.log().warn(section.origin().prefix() + "no tracer comes in through a closed boundary.");
        for (const auto &[n, inflow] : inflows)
          for (const unsigned int id : ids)
            problem.tracers[n].of_boundaries[id] = inflow;
      }
    }

    void read_inflows_of_forcings(Section &root, const std::vector<std::string> &names, Problem &problem)
    {
      std::vector<Section> sections = root.labelled_subsections("Forcing");
      for (std::size_t f = 0; f < sections.size(); ++f)
        for (const auto &[n, inflow] : read_own_inflows(sections[f], names))
        {
          if (!problem.forcings[f]->adds_water())
            throw InputError(sections[f].subsection("Tracer " + names[n]).origin(),
                             "this forcing brings no water of its own",
                             "Give the value to a boundary, a river or rain, or use the tracer's `Source`.");
          problem.tracers[n].of_forcings[f] = inflow;
        }
    }
  }

  void declare_tracer(Section &section)
  {
    section.declare("Initial", "0", "The concentration at the start, in any unit: a formula in x, y and t.");
    section.declare("Inflow", "0",
                    "That of the water which comes in through a boundary or from a river, unless that has "
                    "its own: a formula in x, y and t.");
    section.declare("Source", "0", "What the concentration gains in a second: a formula in x, y and t.");
    section.declare("Decay", "0", "The rate at which the concentration decays, in 1/s.");
    section.declare("Diffusivity", "0", "In m^2/s.");
    section.declare("Exact", "",
                    "A formula in x, y and t to measure the error against. It is then the default of "
                    "`Initial` and `Inflow`.");
  }

  void declare_own_inflow(Section &section)
  {
    section.declare("Inflow", "",
                    "The concentration of the water that comes in here: a formula in x, y and t.");
  }

  std::vector<Tracer::Values> read_tracers(Section &root, Problem &problem)
  {
    std::vector<Section> sections = root.labelled_subsections("Tracer");
    if (sections.size() > most_tracers)
      throw InputError(sections[most_tracers].origin(),
                       concat("the case has ", sections.size(), " tracers, and the limit is ", most_tracers),
                       "Tracers do not act on each other, so share them among several runs.");
    if (!sections.empty() && problem.context.has_background_flow())
      throw InputError(
        sections.front().origin(), "the linear model's `Background velocity` carries no tracer",
        "Put the current into the initial state and the boundary data of the nonlinear model.");

    std::vector<std::string> names(sections.size());
    std::transform(sections.begin(), sections.end(), names.begin(), std::mem_fn(&Section::label));
    std::vector<Tracer::Values> exact;
    for (Section &section : sections)
    {
      require_tracer_name(section, names);
      declare_tracer(section);
      section.refuse_undeclared();
      exact.push_back(section.has_value("Exact") ? tracer_formula(section, "Exact") : nullptr);
      for (const char *entry : {"Initial", "Inflow"})
        if (exact.back() && !section.is_given(entry))
          section.resolve(entry, section.text("Exact"));
      problem.tracers.push_back(read_tracer(section, problem));
    }
    read_inflows_of_boundaries(root, names, problem);
    read_inflows_of_forcings(root, names, problem);
    return exact;
  }
}
