#include <rswe/base/stopwatch.h>
#include <rswe/base/text.h>
#include <rswe/commands/bench.h>
#include <rswe/commands/timed_run.h>
#include <rswe/kernel/instruction_set.h>
#include <rswe/simulation/case.h>
#include <rswe/simulation/simulation.h>
#include <rswe/state/grid_state.h>
#include <rswe/stepping/level.h>
#include <rswe/stepping/time_method.h>

#include <filesystem>
#include <iomanip>
#include <utility>

namespace rswe::commands
{
  namespace
  {
    using Overrides = std::vector<std::string>;

    Overrides operator+(Overrides first, const Overrides &second)
    {
      first.insert(first.end(), second.begin(), second.end());
      return first;
    }

    struct Trial
    {
      std::string name;
      Overrides overrides;
      unsigned int threads = 1;
    };

    std::vector<Trial> trials(const bool is_quick)
    {
      const int large = is_quick ? 256 : 2048, small = is_quick ? 96 : 320, blocks = large / 32;
      const auto mesh = [](const int nodes) {
        return Overrides{"Mesh/Type=panel", concat("Mesh/Nodes=", nodes)};
      };
      const auto name = [](const int nodes, const std::string &rest) { return concat(nodes, "^2, ", rest); };
      const Overrides dissipation = {"Discretization/Dissipation=0.2"};
      const Overrides coast = {"Bathymetry/Depth=2 + 2.3*sin(x/9)*cos(y/11)", "Bathymetry/Land depth=0.2",
                               "Forcing drag/Type=manning", "Forcing drag/Coefficient=0.025"};

      std::vector<Trial> all;
      for (const int order : {4, 2, 6, 8})
        all.push_back({name(large, concat("order ", order)),
                       mesh(large) + Overrides{concat("Discretization/Order=", order)}});
      all.push_back({name(large, "linear"), mesh(large) + Overrides{"Equations/Model=linear"}});
      all.push_back({name(large, "thermal"),
                     mesh(large) + Overrides{"Equations/Model=thermal",
                                             "Initial state/Buoyancy=g*(1 + 0.1*exp(-(x^2 + y^2)/90))"}});
      all.push_back({name(large, "dissipation"), mesh(large) + dissipation});
      all.push_back({name(large, "dissipation, land, Manning"), mesh(large) + dissipation + coast});
      const Overrides dye = {"Tracer dye/Initial=exp(-(x^2 + y^2)/400)"};
      all.push_back({name(large, "tracer"), mesh(large) + dye});
      all.push_back({name(large, "dissipation, tracer"), mesh(large) + dissipation + dye});
      all.push_back(
        {name(large, "diffusing tracer"), mesh(large) + dye + Overrides{"Tracer dye/Diffusivity=1e-3"}});
      // The islands' shores make about one wet node in twenty a front, as in a harbour.
      const Overrides flooding = {"Equations/Flooding=true", "Forcing drag/Type=manning",
                                  "Forcing drag/Coefficient=0.025"};
      for (const auto &[ground, depth] : {std::pair{"all wet", "2 + sin(x/9)*cos(y/11)"},
                                          {"islands", "1 + 2.3*sin(x/9)*cos(y/11)"},
                                          {"nine tenths dry", "-4 - x/10"}})
        all.push_back({name(small, concat("flooding, ", ground)),
                       mesh(small) + flooding + Overrides{concat("Bathymetry/Depth=", depth)}});

      all.push_back({concat(blocks, "^2 blocks of 33^2"),
                     {"Mesh/Type=generator", "Mesh/Name=subdivided_hyper_cube",
                      concat("Mesh/Arguments=", blocks, " : -50 : 50 : false"), "Mesh/Nodes=33"}});
      for (const int nodes : {small, large / 2, 2 * large})
        all.push_back({name(nodes, "order 4"), mesh(nodes)});
      if (const unsigned int threads = parallel::n_threads(); threads > 1)
        for (const int nodes : {small, large})
          all.push_back({name(nodes, concat(threads, " threads")), mesh(nodes), threads});
      return all;
    }

    /// Moves the bytes that a stage must, and does next to nothing with them.
    class Stream
    {
    public:
      explicit Stream(const state::GridState &state)
        : patches(state.n_patches()), precision(state.grid.problem.precision())
      {
        for (std::size_t p = 0; p < patches.size(); ++p)
        {
          const grid::Patch &patch = state[p].patch;
          patches[p] = {{},
                        NodeArray<Real>(unknown::count, patch.outer, patch.precision()),
                        NodeArray<Real>(unknown::count, patch.inner, patch.precision())};
          patches[p].view.geometry = patch.geometry.view();
          std::copy_n(patch.inner.size, 2, patches[p].view.size);
        }
      }

      void run()
      {
        const auto stream = kernel::functions_for<Real>(0, precision).stream;
        parallel::for_each(patches.size(),
                           [&](const std::size_t p)
                           {
                             kernel::Task<Real> task;
                             task.state = patches[p].state.view();
                             task.increment = patches[p].increment.view();
                             stream(patches[p].view, task);
                           });
      }

    private:
      struct Arrays
      {
        kernel::PatchView view;
        NodeArray<Real> state;
        NodeArray<Real> increment;
      };
      std::vector<Arrays> patches;
      Precision precision;
    };

    /// The shortest of several timings, which is the one that other work on the machine disturbed least.
    template <typename Work>
    double least_seconds(const double patience, const Work &work)
    {
      double least = HUGE_VAL;
      const Stopwatch total;
      for (int round = 0; round < 2 || parallel::max(total.seconds()) < patience; ++round)
      {
        const Stopwatch one;
        work();
        least = std::min(least, parallel::max(one.seconds()));
      }
      return least;
    }

    struct Speeds
    {
      /// Wet node-stages a second.
      double solver;
      /// Node passes a second.
      double stream;
      std::string instruction_set;
    };

    Speeds measure(const Trial &trial, const double patience)
    {
      const Overrides common = {"End time=1e3",
                                "Equations/Coriolis=0.1",
                                "Bathymetry/Depth=2 + sin(x/9)*cos(y/11)",
                                "Initial state/Elevation=0.02*exp(-(x^2 + y^2)/90)",
                                "Boundary default/Type=riemann",
                                "Output/Interval=0"};
      Log silence;
      parallel::set_thread_limit(trial.threads);
      Simulation simulation({"", common + trial.overrides, {}, false, false}, silence);
      const grid::Grid &grid = simulation.solution().grid();
      Stream stream(simulation.solution().state());

      // Taking turns lets both see the same neighbours on a shared machine.
      double step = HUGE_VAL, pass = HUGE_VAL;
      for (int turn = 0; turn < 3; ++turn)
      {
        step = std::min(step, least_seconds(patience, [&] { simulation.step(); }));
        pass = std::min(pass, least_seconds(patience / 3, [&] { stream.run(); }));
      }
      double n_wet = 0;
      simulation.solution().for_each_node(
        [&](const Place &place, const State &water, double /*area*/)
        { n_wet += place.depth + water.elevation > grid.dry_depth ? 1 : 0; });
      return {parallel::sum(n_wet) *
                static_cast<double>(stepping::time_method(grid.problem.settings.time_method).stages.size()) /
                step,
              grid.problem.domain.n_nodes() / pass,
              kernel::instruction_sets()[grid.problem.settings.instruction_set]};
    }

    /// The elevation of the smooth hump at t = 8 on a lattice that is not the mesh's, and
    /// the seconds that it took.
    std::pair<std::vector<double>, double> run_hump(const int order, const int nodes)
    {
      const Overrides hump = {"End time=8",
                              "Bathymetry/Depth=2",
                              "Initial state/Elevation=0.02*exp(-(x^2 + y^2)/9)",
                              "Boundary default/Type=riemann",
                              concat("Mesh/Nodes=", nodes),
                              concat("Discretization/Order=", order)};
      Log silence;
      const Stopwatch clock;
      Simulation simulation({"", hump, {}, false, false}, silence);
      simulation.run();
      const double seconds = clock.seconds();

      std::vector<Vec2> lattice;
      constexpr int points = 61;
      for (int j = 0; j < points; ++j)
        for (int i = 0; i < points; ++i)
          lattice.push_back(50. / points * Vec2{i + 0.5, j + 0.5});
      std::vector<double> elevations;
      for (const std::optional<State> &state : simulation.solution().probe(lattice)())
        elevations.push_back(state->elevation);
      return {elevations, seconds};
    }

    void time_against_error(const bool is_quick, Log &log)
    {
      log.info(
        "\nThe smooth hump on one thread, without the start of the program\norder  nodes  seconds     error");
      const std::vector<double> converged = run_hump(8, is_quick ? 241 : 721).first;
      for (const int order : {4, 6, 8})
        for (const int nodes : is_quick ? std::vector{81, 121} : std::vector{161, 241, 321, 481})
        {
          const auto [elevations, seconds] = run_hump(order, nodes);
          double error = 0, size = 0;
          for (std::size_t n = 0; n < converged.size(); ++n)
          {
            error += std::pow(elevations[n] - converged[n], 2);
            size += std::pow(converged[n], 2);
          }
          log.info(concat(std::setw(5), order, std::setw(7), nodes, std::fixed, std::setprecision(3),
                          std::setw(9), seconds, std::scientific, std::setprecision(2), std::setw(10),
                          std::sqrt(error / size)));
        }
    }

    /// Prints each row as it is measured. The first row of the trials() is always there, as the unit of cost.
    class SpeedTable
    {
    public:
      SpeedTable(const bool is_quick, const Overrides &overrides, Log &log)
        : is_quick(is_quick), overrides(overrides), log(log)
      {
      }

      bool is_empty() const { return !unit; }

      void add(const Trial &trial)
      {
        const Speeds speeds = speeds_of(trial, overrides);
        if (trial.name != trials(is_quick).front().name)
          add_first_row(speeds.instruction_set);
        print(trial.name, speeds);
      }

      void add_whole_case(const std::string &name, const std::string &file, const unsigned int threads)
      {
        parallel::set_thread_limit(threads);
        const TimedRun run(file, overrides, is_quick);
        add_first_row(run.instruction_set);
        if (!std::exchange(has_whole_cases, true))
          log.info(concat('\n', std::left, std::setw(name_width),
                          is_quick ? "first steps, with observers" : "all steps, with observers",
                          "  solver        seconds  cost of a node"));
        const double speed = run.wet_node_stages / run.seconds;
        log.info(concat(std::left, std::setw(name_width), name, std::right, std::fixed, std::setprecision(0),
                        std::setw(8), speed / 1e6, std::setprecision(3), std::setw(15), run.seconds,
                        std::setprecision(2), std::setw(7), *unit / speed));
      }

    private:
      Speeds speeds_of(const Trial &trial, const Overrides &changes) const
      {
        return measure({trial.name, trial.overrides + changes, trial.threads}, is_quick ? 0.005 : 0.4);
      }

      /// Where that row was not asked for, the overrides are meant for another case. It takes only the
      /// kernel.
      void add_first_row(const std::string &instruction_set)
      {
        if (unit)
          return;
        Overrides kernel = {"Discretization/Instruction set=" + instruction_set};
        for (const std::string &assignment : overrides)
          if (starts_with(assignment, "Discretization/Precision"))
            kernel.push_back(assignment);
        const Trial first = trials(is_quick).front();
        print(first.name, speeds_of(first, kernel));
      }

      void print(const std::string &name, const Speeds &speeds)
      {
        const auto &[solver, stream, instruction_set] = speeds;
        if (!unit)
        {
          log.info("Millions of wet node-stages a second, with " + instruction_set +
                   ". Cases are nonlinear, of order 4 and on one thread unless they say otherwise.");
          log.info(
            concat(std::left, std::setw(name_width), "case", "  solver  stream  ratio  cost of a node"));
          unit = solver;
        }
        log.info(concat(std::left, std::setw(name_width), name, std::right, std::fixed, std::setprecision(0),
                        std::setw(8), solver / 1e6, std::setw(8), stream / 1e6, std::setprecision(2),
                        std::setw(7), solver / stream, std::setw(7), *unit / solver));
      }

      static constexpr int name_width = 38;
      bool is_quick;
      const Overrides &overrides;
      Log &log;
      /// The speed of the first row.
      std::optional<double> unit;
      bool has_whole_cases = false;
    };
  }

  void bench(const bool is_quick, const std::string &filter, const Overrides &overrides, Log &log)
  {
    SpeedTable table(is_quick, overrides, log);
    for (const Trial &trial : trials(is_quick))
      if (contains(trial.name, filter))
        table.add(trial);

    // A case that cannot be read is no reason to lose the other rows.
    std::optional<InputError> left_out;
    for (const auto &[kind, stem] : {std::pair{"tsunami", "chile2010"},
                                     {"tide", "shelf_tide"},
                                     {"surge", "storm_surge"},
                                     {"flood", "conical_island"},
                                     {"nested run", "chile2010_nested"}})
      if (const std::string name = concat("whole ", kind, ": ", stem); contains(name, filter))
        try
        {
          table.add_whole_case(name, shipped_case(concat(stem, ".prm")), 1);
        }
        catch (const InputError &error)
        {
          left_out = error;
          log.warn(concat('`', name, "` is left out",
                          contains(error.what(), "etopo5.cdf` does not exist")
                            ? ", because its relief is missing. Install Debian's package ferret-datasets."
                            : concat(": ", error.what())));
        }

    parallel::set_thread_limit(1);
    if (contains("hump", filter))
      time_against_error(is_quick, log);
    else if (table.is_empty())
      throw left_out.value_or(InputError(
        {"--only"}, "no case of the benchmark has `" + excerpt(filter) + "` in its name",
        "Give a part of a name, such as `order 6`, `Manning`, `blocks`, `whole`, `surge` or `hump`."));
  }

  void bench_case(const std::string &file, const bool is_quick, const Overrides &overrides, Log &log)
  {
    const unsigned int threads = parallel::n_threads();
    const std::string name = excerpt(std::filesystem::path(file).filename().string());
    SpeedTable table(is_quick, overrides, log);
    table.add_whole_case(name, file, 1);
    if (threads > 1)
      table.add_whole_case(concat(name, ", ", threads, " threads"), file, threads);
  }
}
