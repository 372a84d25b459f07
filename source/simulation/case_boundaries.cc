// The part of Case that gives each boundary of the mesh exactly one condition.

#include <rswe/base/log.h>
#include <rswe/base/text.h>
#include <rswe/boundary/interface.h>
#include <rswe/mesh/metrics.h>
#include <rswe/simulation/case.h>
#include <rswe/simulation/total_discharges.h>

#include <iomanip>
#include <set>

namespace rswe
{
  namespace
  {
    std::string list_boundaries(const mesh::Domain &domain)
    {
      std::vector<std::string> items;
      for (const auto &[id, name] : domain.boundaries)
        items.push_back(name.empty() ? std::to_string(id) : concat('`', excerpt(name), "` (id ", id, ')'));
      return items.empty() ? "This mesh has no boundaries."
                           : "The mesh's boundaries are " + excerpt(join(items, ", "), 600) + ".";
    }

    std::optional<unsigned int> find_boundary(const mesh::Domain &domain, const std::string &wanted)
    {
      for (const auto &[id, name] : domain.boundaries)
        if (!name.empty() && name == wanted)
          return id;
      for (const auto &[id, name] : domain.boundaries)
        if (std::to_string(id) == wanted)
          return id;
      return std::nullopt;
    }

    /// @p usual_data serves if the section has none.
    Boundary read_boundary(Section section, const Problem &problem,
                           const std::shared_ptr<const flow::Interface> &usual_data)
    {
      const Section data = section.subsection("Data");
      section.labelled_subsections("Tracer");
      Case::declare_boundary(section);

      Boundary made;
      made.condition = Registry<boundary::Interface>::create(section, problem.context);
      made.data =
        data.is_present() ? Registry<flow::Interface>::create(data, problem.context, "function") : usual_data;
      if (made.condition->is_closed() && data.is_present())
        section.log().warn(data.origin().prefix() + "a closed boundary does not use its data.");

      // An exact solution has already answered to its forcing.
      made.adds_inverse_barometer = section.flag("Inverse barometer") && made.data != problem.exact_solution;
      made.may_be_ill_posed = section.flag("Allow ill-posed");
      made.states_mean_level =
        data.is_present() && (data.is_given("Mean level") || data.text("Type") == "tide");
      made.type = section.choice("Type");
      made.origin = section.origin();
      return made;
    }

    /// The height about which the incoming wave stays during the second half of the run, if
    /// that is not near zero.
    std::optional<double> lasting_height(const Problem &problem, const flow::Interface &data,
                                         const Place &place)
    {
      const auto flow = data.sampler({place});
      const auto mean_level = data.mean_level() != nullptr ? data.mean_level()->sampler({place}) : nullptr;

      // Steps of the golden ratio cover a time evenly, and keep step with no period.
      constexpr int samples = 200;
      std::array<double, samples> fractions;
      for (int n = 0; n < samples; ++n)
        fractions[n] = std::fmod(n * 0.6180339887498949, 1);
      std::sort(fractions.begin(), fractions.end());

      std::array<double, 4> of_quarters = {};
      double highest = 0;
      for (std::size_t quarter = 0; quarter < of_quarters.size(); ++quarter)
        for (const double fraction : fractions)
        {
          const double time = problem.first_time + (static_cast<double>(quarter) + fraction) / 4 *
                                                     (problem.context.end_time - problem.first_time);
          State state;
          double mean = 0;
          flow->evaluate(time, 0, 1, &state);
          if (mean_level)
            mean_level->evaluate(time, 0, 1, &mean);
          of_quarters[quarter] += (state.elevation - mean) / samples;
          highest = std::max(highest, std::abs(state.elevation - mean));
        }
      const double last = of_quarters[3];
      const bool lasts =
        std::abs(last) > highest / 4 && std::abs(last - of_quarters[2]) < std::abs(last) / 20;
      return lasts ? std::optional(last) : std::nullopt;
    }
  }

  std::vector<unsigned int> find_boundaries(const mesh::Domain &domain, const std::string &list,
                                            const Origin &origin)
  {
    // A name from a mesh file may hold a comma.
    const std::vector<std::string> names = find_boundary(domain, list) ? std::vector{list} : split(list, ',');
    if (names.empty())
      throw InputError(origin, "no boundary is named", list_boundaries(domain));
    std::vector<unsigned int> ids;
    for (const std::string &name : names)
      if (const std::optional<unsigned int> id = find_boundary(domain, name))
        ids.push_back(*id);
      else
        throw InputError(origin, "the mesh has no boundary `" + excerpt(name) + "`", list_boundaries(domain));
    return ids;
  }

  void Case::declare_boundary(Section &section)
  {
    section.declare_flag(
      "Inverse barometer", true,
      "Whether the level of the data falls where the air pressure, or any other potential, is high, here and "
      "in a sponge. A tidal potential is not added to a `tide`, `series` or `nest`.");
    section.declare_flag("Allow ill-posed", false,
                         "Whether to run a linear problem in which this condition lets the energy grow.");
  }

  void Case::read_boundaries()
  {
    std::shared_ptr<const flow::Interface> usual_data = problem.exact_solution;
    if (!usual_data)
      usual_data = Registry<flow::Interface>::entries().at("rest").construct();

    std::optional<Boundary> fallback;
    for (const Section &section : root->labelled_subsections("Boundary"))
    {
      if (section.label() == "default")
      {
        fallback = read_boundary(section, problem, usual_data);
        continue;
      }
      const std::vector<unsigned int> ids =
        find_boundaries(problem.domain, section.label(), section.origin());
      const Boundary boundary = read_boundary(section, problem, usual_data);
      for (const unsigned int id : ids)
        if (const auto [earlier, is_new] = problem.boundaries.emplace(id, boundary); !is_new)
          throw InputError(section.origin(),
                           concat("the boundary `", problem.domain.boundary_name(id),
                                  "` already has a condition, from `", earlier->second.origin.entry, '`'),
                           "Name each boundary in one section only.");
    }

    for (const auto &[id, name] : problem.domain.boundaries)
      if (fallback)
        problem.boundaries.emplace(id, *fallback);
      else if (problem.boundaries.count(id) == 0)
        throw InputError(
          root->origin(), "the boundary `" + problem.domain.boundary_name(id) + "` has no condition",
          list_boundaries(problem.domain) +
            " Add a `subsection Boundary <names>`, or `subsection Boundary default` for the rest.");

    spread_total_discharges(problem);

    problem.context.boundary_data = [this](const std::string &names)
    {
      std::set<std::shared_ptr<const flow::Interface>> data;
      for (const unsigned int id : find_boundaries(problem.domain, names, {}))
        data.insert(problem.boundaries.at(id).data);
      return data.size() == 1 ? *data.begin() : nullptr;
    };
    problem.context.adds_inverse_barometer = [this](const std::string &names)
    {
      const std::vector<unsigned int> ids = find_boundaries(problem.domain, names, {});
      return std::all_of(ids.begin(), ids.end(),
                         [&](const unsigned int id)
                         { return problem.boundaries.at(id).adds_inverse_barometer; });
    };
  }

  void Case::warn_of_lasting_waves() const
  {
    for (const auto &[id, boundary] : problem.boundaries)
    {
      if (boundary.takes_incoming_wave() && boundary.data->includes_outgoing_waves())
        root->log().warn(boundary.origin.prefix() +
                         "the data is the whole tide's level without its current, and `" + boundary.type +
                         "` takes that as an incoming wave, which a coast doubles. Give the currents too, or "
                         "use `Type = elevation`.");
      if (!boundary.takes_incoming_wave() || boundary.states_mean_level ||
          problem.context.end_time <= problem.first_time)
        continue;
      const std::vector<std::array<Vec3, 2>> segments = mesh::boundary_segments(problem.domain, {id});
      const Vec2 at = problem.domain.surface.coordinates(segments.at(segments.size() / 2)[0]);
      if (const double depth = problem.context.depth(at); depth > 0)
        if (const std::optional<double> height = lasting_height(problem, *boundary.data, {at, depth}))
          root->log().warn(
            concat(boundary.origin.prefix(), "the data stays about ", std::setprecision(2), *height,
                   " m above its mean level. That is taken as an incoming wave, which a coast doubles. If it "
                   "is a level of the sea, give the data a `Mean level` or a velocity."));
    }
  }

  bool Case::is_driven_by_exact_solution() const
  {
    return std::any_of(problem.boundaries.begin(), problem.boundaries.end(),
                       [&](const auto &entry) {
                         return !entry.second.condition->is_closed() &&
                                entry.second.data == problem.exact_solution;
                       });
  }
}
