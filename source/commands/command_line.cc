#include <rswe/base/parallel.h>
#include <rswe/base/text.h>
#include <rswe/commands/bench.h>
#include <rswe/commands/check.h>
#include <rswe/commands/command_line.h>
#include <rswe/commands/converge.h>
#include <rswe/commands/inspect.h>
#include <rswe/commands/inversion.h>
#include <rswe/commands/parameters.h>
#include <rswe/commands/spectrum.h>
#include <rswe/commands/stop_signals.h>
#include <rswe/input/overrides.h>
#include <rswe/simulation/case.h>
#include <rswe/simulation/simulation.h>

#include <boost/program_options.hpp>
#include <unistd.h>

#include <iostream>

namespace rswe
{
  namespace
  {
    namespace po = boost::program_options;

    constexpr const char *usage = R"(Usage:
  rswe CASE.prm [--resume]               run a case
  rswe check CASE.prm                    validate it and judge its boundaries, without running
  rswe inspect FILE...                   what data files are, and what is read from them
  rswe converge CASE.prm --nodes 21,41   errors against its exact solution, and their rates
  rswe spectrum CASE.prm                 eigenvalues of its semi-discrete operator
  rswe respond CASE.prm                  each gauge's response to every subfault, from one run a gauge
  rswe scenario CASE.prm SLIPS           the gauges' series for a table of slips, from those responses
  rswe invert CASE.prm                   the slip of an earthquake, from the gauges' records
  rswe bench [--quick] [--only TEXT]     throughput beside this machine's memory limit, and of whole cases
  rswe bench CASE.prm [--quick]          the cost of a node of this case, beside the benchmark's first row
  rswe parameters [CASE.prm]             every parameter, with those of the case's plugins

Options:
  --set 'Section/Entry=value'   override a parameter; may be repeated
  --output DIR                  write there instead of into the case's output directory
  --threads N                   threads for each rank; by default all cores
  --resume                      carry on from the checkpoint in the output directory
  --format FORMAT               of `parameters`: prm, json or markdown
  --separate-tasks              let each of several tasks without MPI make a run of its own
  --quiet                       print only warnings and errors
  --help, --version

Exit status: 0 success, 2 bad input, 3 the run failed, 4 stopped by a signal with a checkpoint.
)";

    [[noreturn]] void refuse(const std::string &cause,
                             const std::string &remedy = "`rswe --help` lists the commands and options.")
    {
      throw InputError({}, cause, remedy);
    }

    po::variables_map parse(const std::vector<std::string> &arguments)
    {
      po::options_description options;
      for (const char *name : {"help,h", "version", "resume", "quiet", "quick", "separate-tasks"})
        options.add_options()(name, "");
      for (const char *name : {"output", "threads", "nodes", "format", "only"})
        options.add_options()(name, po::value<std::string>());
      for (const char *name : {"set", "word"})
        options.add_options()(name, po::value<std::vector<std::string>>());

      po::variables_map given;
      try
      {
        // An abbreviation would stop working when an option is added.
        const int style = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
        po::store(po::command_line_parser(arguments)
                    .options(options)
                    .positional(po::positional_options_description().add("word", -1))
                    .style(style)
                    .run(),
                  given);
      }
      catch (const po::error &error)
      {
        refuse(excerpt(error.what(), 200));
      }
      return given;
    }

    int count_in(const std::string &option, const std::string &text, const int largest)
    {
      const double number = to_number(text).value_or(0);
      if (!(number >= 1 && number <= largest) || number != std::floor(number))
        refuse(concat("--", option, ": `", excerpt(text), "` is not a whole number from 1 to ", largest));
      return static_cast<int>(number);
    }

    void load_plugins_of(const std::string &file, const std::vector<std::string> &overrides, Log &log)
    {
      Input input = read_with_overrides(file, overrides, log);
      Section root(input, log);
      Case::declare_top_level(root);
      if (file.empty())
        root.refuse_undeclared();
      load_plugins(root);
    }

    class Command
    {
    public:
      explicit Command(po::variables_map given) : given(std::move(given)), words(list("word"))
      {
        const std::vector<std::string> known = {"check",    "inspect", "converge", "spectrum",  "respond",
                                                "scenario", "invert",  "bench",    "parameters"};
        if (words.empty())
          refuse("no case is named", "Run `rswe CASE.prm`. `rswe --help` lists the other commands.");
        if (std::count(known.begin(), known.end(), words.front()) > 0)
        {
          name = words.front();
          words.erase(words.begin());
        }
        else if (words.size() > 1 && !contains(words.front(), "."))
          refuse("there is no command `" + excerpt(words.front()) + "`", suggest(words.front(), known));

        const std::size_t n_files = (name == "bench" || name == "parameters") && words.empty() ? 0
                                    : name == "scenario"                                       ? 2
                                                                                               : 1;
        if (name == "inspect" && words.empty())
          refuse("`inspect` needs a file");
        if (name != "inspect" && words.size() != n_files)
          refuse(words.size() > n_files
                   ? "`" + excerpt(words.back()) + "` is one argument too many"
                   : "`" + name +
                       (name == "scenario" ? "` needs a case and a table of slips" : "` needs a case"));
        for (const auto &[option, owner] : {std::pair{"resume", "run"},
                                            {"nodes", "converge"},
                                            {"format", "parameters"},
                                            {"quick", "bench"},
                                            {"only", "bench"}})
          if (has(option) && name != owner)
            refuse(concat("--", option, " does not go with `", name, '`'));
        if (has("only") && !words.empty())
          refuse("--only does not go with a case", "Give one or the other.");
      }

      Status execute(Log &log, std::ostream &out) const
      {
        parallel::set_thread_limit(has("threads") ? count_in("threads", text("threads"), 4096) : 0);
        if (name == "run")
        {
          const commands::StopSignals signals;
          return Simulation(options(), log).run(commands::StopSignals::have_arrived);
        }
        if (name == "check")
          commands::check(options(), log);
        else if (name == "inspect")
          for (const std::string &path : words)
            commands::inspect(path, log);
        else if (name == "converge")
          commands::converge(options(), refinements(), log);
        else if (name == "spectrum")
          commands::spectrum(options(), log);
        else if (name == "respond")
          commands::respond(options(), log);
        else if (name == "scenario")
          commands::scenario(options(), words.back(), log);
        else if (name == "invert")
          commands::invert(options(), log);
        else if (name == "bench" && !words.empty())
          commands::bench_case(options().file, has("quick"), list("set"), log);
        else if (name == "bench")
          commands::bench(has("quick"), text("only"), list("set"), log);
        else
        {
          load_plugins_of(words.empty() ? "" : words.front(), list("set"), log);
          out << commands::parameter_reference(has("format") ? text("format") : "prm");
        }
        return Status::success;
      }

    private:
      bool has(const char *option) const { return given.count(option) > 0; }
      std::string text(const char *option) const
      {
        return has(option) ? given[option].as<std::string>() : "";
      }
      std::vector<std::string> list(const char *option) const
      {
        return has(option) ? given[option].as<std::vector<std::string>>() : std::vector<std::string>();
      }

      Options options() const
      {
        Options made = {words.front(), list("set"), {}, has("resume")};
        if (made.file.empty())
          refuse("the name of the case is empty");
        if (has("output"))
          made.overrides.push_back("Output directory=" + text("output"));
        return made;
      }

      std::vector<int> refinements() const
      {
        std::vector<int> nodes;
        for (const std::string &count : split(text("nodes"), ','))
          nodes.push_back(count_in("nodes", count, 10000000));
        if (nodes.empty() ||
            std::adjacent_find(nodes.begin(), nodes.end(), std::greater_equal<>()) != nodes.end())
          refuse("`converge` needs growing numbers of nodes", "Give them like --nodes 21,41,81.");
        return nodes;
      }

      po::variables_map given;
      std::vector<std::string> words;
      std::string name = "run";
    };
  }

  int run_command_line(const std::vector<std::string> &arguments, std::ostream &out, std::ostream &errors)
  {
    std::ostream nowhere(nullptr);
    std::ostream &screen = parallel::is_root() ? out : nowhere;
    bool reports_errors = parallel::is_root();
    Log log;
    try
    {
      const po::variables_map given = parse(arguments);
      if (given.count("help") + given.count("version") > 0)
      {
        screen << (given.count("help") > 0 ? usage : RSWE_BUILD "\n");
        return static_cast<int>(Status::success);
      }
      if (const parallel::Task task = parallel::launched_task();
          task.count > 1 && parallel::n_ranks() == 1 && given.count("separate-tasks") == 0)
      {
        reports_errors = task.number == 0;
        refuse(concat(task.count,
                      " tasks were started, but MPI does not join them, so each would run the whole case"),
               "Start them with `srun --mpi=pmix`, or with the mpirun of the MPI that rswe was built with. "
               "For separate runs, add --separate-tasks.");
      }

      // mpirun gives its ranks a terminal even when its own output goes into a file.
      if (parallel::is_root())
        log = Log(given.count("quiet") > 0 ? nullptr : &out, &errors,
                  &out == &std::cout && parallel::n_ranks() == 1 && isatty(STDOUT_FILENO) != 0);
      return static_cast<int>(Command(given).execute(log, screen));
    }
    catch (const Error &error)
    {
      // All ranks have agreed on it.
      log.clear_progress();
      (reports_errors ? errors : nowhere) << "Error: " << error.what() << std::endl;
      return static_cast<int>(error.status());
    }
    catch (...)
    {
      log.clear_progress();
      errors << "Error: " << current_error().what() << std::endl;
      parallel::abort_other_ranks(Status::run_failed);
      return static_cast<int>(Status::run_failed);
    }
  }
}
