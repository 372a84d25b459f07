#include <rswe/base/parallel.h>
#include <rswe/base/text.h>
#include <rswe/boundary/interface.h>
#include <rswe/input/calendar.h>
#include <rswe/input/overrides.h>
#include <rswe/mesh/interface.h>
#include <rswe/mesh/metrics.h>
#include <rswe/mesh/projection.h>
#include <rswe/output/built_in.h>
#include <rswe/report/report.h>
#include <rswe/simulation/case.h>
#include <rswe/simulation/discretization.h>
#include <rswe/simulation/earlier_run.h>
#include <rswe/simulation/nested_grids.h>
#include <rswe/simulation/recorder.h>
#include <rswe/simulation/river_mouths.h>
#include <rswe/simulation/tracers.h>

#include <algorithm>
#include <iomanip>

namespace rswe
{
  namespace
  {
    /// The mesh of a program that embeds the solver.
    class GivenMesh : public mesh::Interface
    {
    public:
      explicit GivenMesh(mesh::CoarseMesh mesh) : mesh(std::move(mesh)) {}
      mesh::CoarseMesh coarse_mesh() const override { return mesh; }

    private:
      mesh::CoarseMesh mesh;
    };

    bool is_in_name(const char c)
    {
      return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
    }

    bool is_free_name(const std::string &name)
    {
      const std::vector<std::string> variables = {"x", "y", "t", "q", "r"};
      return !name.empty() && std::isdigit(static_cast<unsigned char>(name.front())) == 0 &&
             std::all_of(name.begin(), name.end(), is_in_name) &&
             std::count(variables.begin(), variables.end(), name) == 0 && !Expression::is_function(name);
    }

  }

  void Case::declare_top_level(Section &section)
  {
    section.declare("Start time", "0", "The time of the initial state, in seconds.");
    section.declare("End time", "20", "The time at which the run ends, in seconds.");
    section.declare(
      "Start date", "",
      "The date and time in UTC at t = 0, such as `2010-02-27 06:34:14`, for dated records and for tides.");
    section.declare("Constants", "",
                    "Names for formulas, as `L=100, H=2`. Each may use `pi`, `g` and those before it.");
    section.declare("Output directory", "output", "Where the run writes, relative to the working directory.");
    section.declare("Plugins", "", "Shared libraries to load, separated by commas.");
  }

  void Case::declare_flooding(Section &section)
  {
    section.declare_flag("Flooding", false,
                         "Whether ground may dry and flood. It also gives bores their true speed, and allows "
                         "supercritical flow.");
    section.declare("Dry depth", "",
                    "With flooding: a node is dry up to this depth, in metres. By default 1e-5 of the least "
                    "spacing, from 1e-6 to 1e-3.");
    section.declare("Wind fade depth", "",
                    "With flooding: the stress of the wind fades in water shallower than this, in metres. By "
                    "default a hundredth of the least spacing, up to 0.5.");
  }

  void Case::declare_equations(Section &section)
  {
    section.declare_choice("Model", "nonlinear", {"nonlinear", "linear", "thermal"},
                           "The equations. The linear ones are about the depth at rest and the background "
                           "velocity. In the thermal ones the flow carries a buoyancy, which takes the place "
                           "of gravity.");
    declare_flooding(section);
    section.declare("Gravity", "9.81", "In m/s^2. Formulas know it as `g`.");
    section.declare("Self-attraction and loading", "0",
                    "The fraction of the elevation by which the water's own weight moves the geoid against "
                    "the sea floor. Ocean tides take about 0.1.");
    section.declare(
      "Coriolis", "0",
      "f in 1/s: a formula in x and y, or `earth` on a sphere. A ROMS grid brings its own default.");
    section.declare("Rotation rate", "7.292e-5",
                    "Omega in 1/s, for `Coriolis = earth`: f = 2 Omega sin(latitude).");
    section.declare("Background velocity", "0; 0",
                    "For the linear model on a plane with a flat bed and no land: a constant current.");
  }

  Case::Case(const Options &options, Log &log)
  {
    parallel::agree(
      [&]
      {
        input = read_with_overrides(options.file, options.overrides, log);
        root.emplace(input, log);
      });
    earlier_run = EarlierRun::named_in(input);
    parallel::agree([&] { read(options); });

    resumes = options.resume && options.writes_output && Recorder::has_checkpoint(output_directory, log);
    problem.first_time = resumes ? restart::Checkpoint::time_of(std::filesystem::path(output_directory) /
                                                                restart::Checkpoint::file_name)
                                 : problem.context.start_time;
    for (const auto &grid : nested)
      grid->problem.first_time = problem.first_time;
    parallel::agree(
      [&]
      {
        require_times();
        warn_of_lasting_waves();
      });
  }

  void Case::read(const Options &options)
  {
    declare_top_level(*root);
    for (const char *name : {"Equations", "Mesh", "Bathymetry", "Initial state", "Exact solution",
                             "Discretization", "Output", "Inversion"})
      root->subsection(name);
    for (const char *kind : {"Boundary", "Forcing", "Tracer", "Grid", "Observer"})
      root->labelled_subsections(kind);
    root->refuse_undeclared();

    load_plugins(*root);

    Section equations = root->subsection("Equations");
    read_constants(equations);
    read_times();

    Section discretization = root->subsection("Discretization");
    declare_discretization(discretization);
    discretization.refuse_undeclared();
    problem.settings = read_discretization(discretization, equations);

    read_mesh(options);
    read_equations(equations);
    read_flows();
    read_boundaries();
    read_forcings();
    exact_tracers = read_tracers(*root, problem);
    nested = read_nested_grids(input, *root, problem);
    move_beds_by_earlier_earthquakes();
    place_river_mouths(problem, nested, root->log());
    read_observers();
  }

  void Case::read_constants(Section &equations)
  {
    declare_equations(equations);
    equations.refuse_undeclared();

    // Gravity may be written with constants, or constants with g.
    Constants &constants = root->constants();
    const auto define_gravity_if_possible = [&]
    {
      try
      {
        constants.emplace("g", equations.positive("Gravity"));
      }
      catch (const InputError &)
      {
        // It is read again below, when all constants are known.
      }
    };

    for (const std::string &definition : split(root->text("Constants"), ','))
    {
      const std::size_t equals = definition.find('=');
      const std::string name(trim(definition.substr(0, equals)));
      if (definition.empty())
        continue;
      if (equals == std::string::npos || !is_free_name(name))
        root->refuse(
          "Constants", "`" + excerpt(definition) + "` does not define a constant",
          "Write `name=value`, with a point for decimals. The name cannot be x, y, t, q, r or a function's.");
      if (constants.count("g") == 0)
        define_gravity_if_possible();
      const double value =
        Expression(definition.substr(equals + 1), {}, constants, root->origin("Constants"))();
      if (const auto [known, is_new] = constants.emplace(name, value);
          !is_new && std::abs(known->second - value) > 1e-9 * std::abs(value))
        root->refuse("Constants", concat('`', name, "` is already ", known->second),
                     name == "g" ? "Set Equations/Gravity instead." : "Define each name once.");
    }
    constants["g"] = equations.positive("Gravity");
    // The water's own weight moves the geoid and the sea floor by about beta eta. That leaves -g (1 - beta)
    // grad eta, which is all that the equations have of gravity.
    const double beta = equations.non_negative("Self-attraction and loading");
    if (beta > 0.5)
      equations.refuse("Self-attraction and loading", "this is a fraction of the elevation, and at most 0.5",
                       "Tide models use about 0.1.");
    problem.context.gravity = constants["g"] * (1 - beta);
    const std::string model = equations.choice("Model");
    problem.context.model = model == "linear"    ? Model::linear
                            : model == "thermal" ? Model::thermal
                                                 : Model::nonlinear;
    if (beta > 0 && problem.is_thermal())
      equations.refuse("Self-attraction and loading",
                       "this lessens gravity, and the thermal model has a buoyancy in its place",
                       "Leave the entry out, or set `Model = nonlinear`.");
    read_flooding(equations, problem.context);
  }

  void Case::read_flooding(const Section &equations, Context &context)
  {
    context.has_flooding = equations.flag("Flooding");
    if (context.has_flooding && context.model == Model::linear)
      equations.refuse("Flooding", "the linear model's depth does not follow the water",
                       "Set `Model = nonlinear`, or leave flooding out.");
    if (context.has_flooding && context.model == Model::thermal)
      equations.refuse("Flooding", "the thermal model has no scheme for dry ground and bores",
                       "Set `Model = nonlinear`, or leave flooding out.");
  }

  Section Case::section_of_grid(const std::size_t n) const
  {
    return n == 0 ? *root : root->subsection("Grid " + nested[n - 1]->problem.grid_name);
  }

  void Case::read_times()
  {
    Context &context = problem.context;
    context.start_time = root->number("Start time");
    context.end_time = root->number("End time");
    if (root->has_value("Start date"))
      context.start_date = parse_date(root->text("Start date"));
    if (root->has_value("Start date") && !context.start_date)
      root->refuse("Start date", "this is not a date, or its day and month could be either way round",
                   "Write it like `2010-02-27 06:34:14`.");
    if (earlier_run)
      earlier_run->set_clock(*root, context);
    if (context.end_time < context.start_time)
      root->refuse("End time", concat("it lies before the start time, ", context.start_time),
                   "Give a later time.");
    output_directory = root->choice("Output directory");
  }

  void Case::read_mesh(const Options &options)
  {
    Section section = root->subsection("Mesh");
    if (options.mesh)
    {
      mesh::Interface::declare_family_parameters(section);
      section.refuse_undeclared();
      GivenMesh given(*options.mesh);
      given.initialize(section, problem.context);
      problem.domain = given.domain(problem.settings.order);
    }
    else
      problem.domain = Registry<mesh::Interface>::create(section, problem.context, "rectangle")
                         ->domain(problem.settings.order);
    problem.context.surface = problem.domain.surface;
    problem.context.extent = mesh::extent(problem.domain);
    mesh::read_coordinate_system(section, problem.context);
    problem.context.boundary_segments = [this](const std::string &names, const Origin &origin)
    { return mesh::boundary_segments(problem.domain, find_boundaries(problem.domain, names, origin)); };
  }

  void Case::read_equations(const Section &equations)
  {
    Context &context = problem.context;
    const bool is_earth = equations.text("Coriolis") == "earth";
    if (is_earth && !context.surface.is_sphere())
      equations.refuse("Coriolis", "a plane has no latitude",
                       "Give f as a formula, such as `1e-4 + 2e-11*y`, or use a mesh on the sphere.");
    if (is_earth)
      context.coriolis = [omega = equations.number("Rotation rate")](const Vec2 &at)
      { return 2 * omega * std::sin(at.y * degree); };
    else
      context.coriolis = [f = equations.has_value("Coriolis") ? equations.expression("Coriolis", {"x", "y"})
                                                              : Expression()](const Vec2 &at)
      { return f(at); };
    if (equations.is_given("Coriolis"))
      problem.domain.node_coriolis = nullptr;
    else if (problem.domain.node_coriolis)
      equations.resolve("Coriolis", "");

    context.background_velocity = equations.pair("Background velocity");
    if (context.has_background_flow() && (!problem.is_linear() || context.surface.is_sphere()))
      equations.refuse(
        "Background velocity", "only the linear model on a plane has one",
        "Put the current into the initial state and the boundary data of the nonlinear model.");

    problem.bathymetry = Registry<bathymetry::Interface>::create(
      root->subsection("Bathymetry"), context, problem.domain.node_depth ? "mesh" : "function");
    context.depth = [this](const Vec2 &at) { return problem.bathymetry->depth_at(at); };
  }

  void Case::read_flows()
  {
    const Section exact = root->subsection("Exact solution"), initial = root->subsection("Initial state");
    if (exact.is_present())
      problem.exact_solution = Registry<flow::Interface>::create(exact, problem.context, "function");

    const bool starts_exact = !initial.is_present() && exact.is_present();
    if (starts_exact)
      problem.initial_state = problem.exact_solution;
    else
    {
      const std::shared_ptr<flow::Interface> own = Registry<flow::Interface>::create(
        initial, problem.context, initial.is_present() ? "function" : "rest");
      if (earlier_run)
        earlier_run->connect(dynamic_cast<flow::Continuation &>(*own), initial, problem.context, history);
      problem.initial_state = own;
    }
    if (!earlier_run)
      history.flows.emplace_back(starts_exact ? exact : initial, problem.context);
    problem.initial_state_origin = (starts_exact ? exact : initial).origin();
    problem.context.initial_state = [flow = problem.initial_state]() -> const flow::Interface &
    { return *flow; };
    problem.initial_state->require_times(problem.context.start_time, problem.context.start_time);
    if (problem.exact_solution)
      problem.exact_solution->require_times(problem.context.end_time, problem.context.end_time);
    problem.flow_source = (problem.exact_solution ? problem.exact_solution : problem.initial_state)->source();
  }

  void Case::move_beds_by_earlier_earthquakes()
  {
    if (!earlier_run || !earlier_run->earthquakes())
      return;
    // A grid with flooding takes the lift of its bed from its initial state.
    if (problem.has_flooding())
      problem.initial_state = earlier_run->earthquakes();
    for (const auto &grid : nested)
      if (grid->problem.has_flooding())
        grid->problem.initial_state = earlier_run->earthquakes();
  }

  void Case::declare_output(Section &section)
  {
    section.declare("Checkpoint interval", "",
                    "The model time between checkpoints. With it, the end of the run gives one too.");
    report::declare_parameters(section);
    output::BuiltIn::declare_all(section);
  }

  void Case::read_observers()
  {
    Section section = root->subsection("Output");
    declare_output(section);
    section.refuse_undeclared();
    context_of_observers = problem.context;
    for (const auto &grid : nested)
      context_of_observers.has_flooding = context_of_observers.has_flooding || grid->problem.has_flooding();
    for (std::unique_ptr<output::BuiltIn> &observer :
         output::BuiltIn::create_all(section, context_of_observers, problem.settings))
      observers.push_back(std::move(observer));
    for (const auto &grid : nested)
    {
      grid->problem.settings.arrival_threshold = problem.settings.arrival_threshold;
      grid->problem.settings.flood_depth = problem.settings.flood_depth;
    }
    for (std::size_t n = 0; n <= nested.size(); ++n)
      require_arrivals_above_tolerance(section_of_grid(n).subsection("Discretization"),
                                       (n == 0 ? problem : nested[n - 1]->problem).settings);
    n_built_in_observers = observers.size();
    if (section.has_value("Checkpoint interval") && section.non_negative("Checkpoint interval") > 0)
      checkpoint_interval = section.number("Checkpoint interval");
    for (const Section &own : root->labelled_subsections("Observer"))
      observers.push_back(Registry<output::Interface>::create(own, context_of_observers));
  }

  void Case::read_forcings()
  {
    for (Section &section : root->labelled_subsections("Forcing"))
    {
      section.labelled_subsections("Tracer");
      problem.forcings.push_back(Registry<forcing::Interface>::create(section, problem.context));
    }
    problem.context.forcings = [this]
    {
      std::vector<const forcing::Interface *> all;
      all.reserve(problem.forcings.size());
      for (const auto &forcing : problem.forcings)
        all.push_back(forcing.get());
      return all;
    };
  }

  bool Case::has_exact_solution() const
  {
    return problem.exact_solution ||
           std::any_of(exact_tracers.begin(), exact_tracers.end(),
                       [](const Tracer::Values &exact) { return exact != nullptr; });
  }

  void Case::require_times() const
  {
    const double first = std::min(problem.first_time, problem.context.end_time);
    for (const auto &[id, boundary] : problem.boundaries)
      if (!boundary.condition->is_closed())
        boundary.data->require_times(first, problem.context.end_time);
    for (const auto &forcing : problem.forcings)
      forcing->require_times(first, problem.context.end_time);
  }
}
