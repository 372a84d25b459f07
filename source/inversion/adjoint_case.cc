#include <rswe/base/text.h>
#include <rswe/boundary/interface.h>
#include <rswe/checks/runnable.h>
#include <rswe/forcing/drag.h>
#include <rswe/input/overrides.h>
#include <rswe/inversion/adjoint_case.h>
#include <rswe/simulation/earlier_run.h>

namespace rswe::inversion
{
  namespace
  {
    /// The terms of a forcing that are linear in the state. A sponge then draws the water towards rest.
    class LinearDamping : public forcing::Interface
    {
    public:
      explicit LinearDamping(std::shared_ptr<const forcing::Interface> whole) : whole(std::move(whole)) {}

      Parts parts() const override { return {false, false, true}; }
      bool is_steady() const override { return true; }

      forcing::Damping damping(const Place &place) const override
      {
        const forcing::Damping all = whole->damping(place);
        return {all.linear, 0, 0, all.relaxation};
      }

    private:
      std::shared_ptr<const forcing::Interface> whole;
    };

    /// The @p options with what must differ before the case is read, since its plugins depend on that.
    Options linear_options(Options options, std::vector<std::string> &left_out)
    {
      Log silence;
      Input input;
      parallel::agree([&] { input = read_with_overrides(options.file, options.overrides, silence); });
      const auto given = [&](const char *section, const char *entry)
      {
        const InputSection *found = input.root().find_subsection(section);
        return found != nullptr ? found->find_assignment(entry) : nullptr;
      };

      for (const InputSection &section : input.root().subsections)
        if (section.name == "Grid" || starts_with(section.name, "Grid "))
          throw InputError(
            section.origin, "nested grids are not their own adjoint, so they have no responses",
            "Leave the grid out, and refine the main mesh or give it blocks of several sizes.");
      if (EarlierRun::named_in(input))
        throw InputError(input.root().find_subsection("Initial state")->origin,
                         "responses start from a sea at rest, and not from a checkpoint",
                         "Leave the section out.");

      const Assignment *model = given("Equations", "Model");
      if (model != nullptr && model->value == "thermal")
        throw InputError(model->origin, "the thermal model has no responses", "Set `Model = linear`.");
      if (model == nullptr || model->value == "nonlinear")
      {
        left_out.emplace_back("the nonlinear terms");
        options.overrides.emplace_back("Equations/Model=linear");
      }
      if (const Assignment *precision = given("Discretization", "Precision");
          precision != nullptr && precision->value == "single")
      {
        left_out.emplace_back("single precision, since a fit magnifies round-off");
        options.overrides.emplace_back("Discretization/Precision=double");
      }
      if (const Assignment *flooding = given("Equations", "Flooding");
          flooding != nullptr && flooding->value != "false")
      {
        left_out.emplace_back("flooding, so coasts are walls");
        options.overrides.emplace_back("Equations/Flooding=false");
        // The shore at rest becomes the wall, and what only flooding knows must go.
        if (const Assignment *land = given("Bathymetry", "Land depth");
            land == nullptr || land->value.empty() || starts_with(land->value, "-"))
          options.overrides.emplace_back("Bathymetry/Land depth=0");
        if (given("Bathymetry", "Sea at") != nullptr)
        {
          left_out.emplace_back("`Sea at`, so all ground below the sea is under water");
          options.overrides.emplace_back("Bathymetry/Sea at=");
        }
        // A river may enter on dry ground, which is now land. It is left out anyway, so it need not be
        // placed.
        for (const InputSection &section : input.root().subsections)
          if (const Assignment *type = section.find_assignment("Type");
              starts_with(section.name, "Forcing ") && type != nullptr && type->value == "river")
            options.overrides.insert(options.overrides.end(),
                                     {section.name + "/Type=rain", section.name + "/Rate=0"});
        if (const Assignment *fields = given("Output", "Fields");
            fields != nullptr && contains(fields->value, "wet"))
          options.overrides.emplace_back("Output/Fields=elevation");
      }

      // Its files need not exist, since one of them may be the slip that is yet to be found.
      if (input.root().find_subsection("Initial state") != nullptr)
        left_out.emplace_back("the initial state");
      if (given("Initial state", "Type") != nullptr)
        options.overrides.emplace_back("Initial state/Type=rest");
      return options;
    }
  }

  AdjointCase::AdjointCase(const Options &options, Log &log) : setup(linear_options(options, left_out), log)
  {
    parallel::agree(
      [&]
      {
        refuse_what_has_no_adjoint();
        settings.emplace(setup.parameters(), setup.problem.context);
      });
    keep_the_free_waves();
    keep_linear_damping();

    Problem &problem = setup.problem;
    problem.context.coriolis = [f = problem.context.coriolis](const Vec2 &at) { return -f(at); };
    if (problem.domain.node_coriolis)
      problem.domain.node_coriolis = [f = problem.domain.node_coriolis](const int i, const int j)
      { return -f(i, j); };

    level.emplace(problem);
    checks::require_runnable(*level, setup.parameters(), setup.parameters());
    find_gauges();
    if (!left_out.empty())
      log.info("Note: the responses leave out " + join(left_out, "; ") + '.');
    warn_of_skewed_drag();
  }

  double AdjointCase::row_interval() const
  {
    const Section output = setup.parameters().subsection("Output");
    const double interval = output.has_value("Gauge interval") ? output.number("Gauge interval") : 0;
    return interval > 0 ? interval : level->longest_step();
  }

  void AdjointCase::refuse_what_has_no_adjoint() const
  {
    const Problem &problem = setup.problem;
    if (problem.context.has_background_flow())
      setup.parameters()
        .subsection("Equations")
        .refuse("Background velocity", "responses are those of a sea at rest", "Leave the entry out.");
    for (const auto &[id, boundary] : problem.boundaries)
      if (boundary.condition->is_published())
        throw InputError(boundary.origin,
                         "the `published` penalty is not its own adjoint, so it has no responses",
                         "Use `Penalty = upwind`.");
    if (problem.context.end_time == problem.context.start_time)
      setup.parameters().refuse("End time", "the responses would have no length", "Give a later time.");
  }

  void AdjointCase::keep_the_free_waves()
  {
    Problem &problem = setup.problem;
    const std::shared_ptr<const flow::Interface> rest =
      Registry<flow::Interface>::entries().at("rest").construct();
    bool has_data = problem.exact_solution != nullptr;
    for (const Section &section : Section(setup.parameters()).labelled_subsections("Boundary"))
      has_data = has_data || section.subsection("Data").is_present();
    if (has_data && !problem.boundaries.empty())
      left_out.emplace_back("the data of the boundaries");
    if (!problem.tracers.empty())
      left_out.emplace_back("the tracers");

    for (auto &[id, boundary] : problem.boundaries)
      boundary.data = rest;
    problem.initial_state = rest;
    problem.flow_source = nullptr;
    problem.tracers.clear();
    problem.settings.arrival_threshold.reset();
    // An adjoint state is not measured in metres, and its responses must be linear.
    problem.settings.still_water_tolerance.reset();
  }

  void AdjointCase::keep_linear_damping()
  {
    const std::vector<Section> sections = Section(setup.parameters()).labelled_subsections("Forcing");
    std::vector<std::shared_ptr<const forcing::Interface>> kept;
    for (std::size_t f = 0; f < sections.size(); ++f)
    {
      const std::shared_ptr<const forcing::Interface> &forcing = setup.problem.forcings[f];
      const std::string name = "the forcing `" + excerpt(sections[f].label()) + '`';
      if (const auto *drag = dynamic_cast<const forcing::Drag *>(forcing.get());
          drag != nullptr && drag->is_linear())
        kept.push_back(forcing);
      else if (drag != nullptr || !forcing->parts().damping)
        left_out.push_back(name);
      else
      {
        kept.push_back(std::make_shared<LinearDamping>(forcing));
        left_out.push_back("all but the linear damping of " + name);
      }
    }
    setup.problem.forcings = kept;
  }

  void AdjointCase::find_gauges()
  {
    for (const auto &observer : setup.observers)
      if (const auto *set = dynamic_cast<const output::GaugeSet *>(observer.get()))
      {
        observer->prepare(output::Solution({&level->state()}));
        gauges = set;
      }
    if (gauges == nullptr)
      setup.parameters().subsection("Output").refuse("Gauges", "there is no gauge to find the responses of",
                                                     "Give some, like `buoy: 148.7, 38.7`.");
  }

  /// Beside land, drag takes another share along q than along r. That is symmetric only if the two are at
  /// right angles.
  void AdjointCase::warn_of_skewed_drag() const
  {
    bool is_skewed = false;
    for (std::size_t p = 0; p < level->state().n_patches(); ++p)
    {
      const state::PatchState &water = level->state()[p];
      const NodeView<const float> coast = water.mask.coast();
      const NodeView<const Real> rates = level->forcing(p).damping;
      if (coast && rates)
        water.patch.for_each_active(
          [&](const int i, const int j)
          {
            const equations::Geometry<double> node = water.patch.node(i, j);
            is_skewed = is_skewed || (coast(coast::share_q, i, j) != coast(coast::share_r, i, j) &&
                                      rates(damping::linear, i, j) + rates(damping::relaxation, i, j) > 0 &&
                                      node.g_qr * node.g_qr > 1e-16 * node.g_qq * node.g_rr);
          });
    }
    if (parallel::max(is_skewed ? 1 : 0) > 0)
      setup.parameters().log().warn("Drag or a sponge acts beside land where the mesh is skewed, and is not "
                                    "quite its own adjoint there. The "
                                    "responses differ slightly from forward runs.");
  }
}
