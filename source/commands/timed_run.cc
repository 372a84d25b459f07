#include <rswe/base/parallel.h>
#include <rswe/base/stopwatch.h>
#include <rswe/commands/timed_run.h>
#include <rswe/grid/grid.h>
#include <rswe/kernel/instruction_set.h>
#include <rswe/simulation/simulation.h>

#include <dlfcn.h>

#include <cstdlib>
#include <filesystem>
#include <numeric>

namespace rswe::commands
{
  namespace
  {
    /// A new folder among the system's temporary files, which goes with this object.
    class ScratchFolder
    {
    public:
      ScratchFolder()
      {
        std::error_code failure;
        path = (std::filesystem::temp_directory_path(failure) / "rswe-bench-XXXXXX").string();
        if (failure || mkdtemp(path.data()) == nullptr)
          throw RunError("no temporary folder can be made for the output of the case",
                         "Set TMPDIR to a folder that you may write to.");
      }
      ScratchFolder(const ScratchFolder &) = delete;
      ScratchFolder &operator=(const ScratchFolder &) = delete;

      ~ScratchFolder()
      {
        std::error_code ignored;
        std::filesystem::remove_all(path, ignored);
      }

      std::string path;
    };
  }

  TimedRun::TimedRun(const std::string &file, std::vector<std::string> overrides, const bool is_quick)
  {
    std::optional<ScratchFolder> folder;
    parallel::agree([&] { folder.emplace(); });
    overrides.insert(overrides.begin(), {"Output/Interval=0", "Output/Checkpoint interval=0"});
    overrides.push_back("Output directory=" + folder->path);

    // Every run takes the same steps. Other work on the machine seldom disturbs the same one each time.
    constexpr std::size_t quick_steps = 10;
    constexpr double patience = 30;
    std::vector<double> least;
    const Stopwatch total;
    for (int round = 0;
         round < (is_quick ? 1 : 3) && (round == 0 || parallel::max(total.seconds()) < patience); ++round)
    {
      Log silence;
      Simulation simulation({file, overrides}, silence);
      for (std::size_t n = 0; !simulation.has_ended() && !(is_quick && n == quick_steps); ++n)
      {
        const Stopwatch step;
        simulation.step();
        if (n == least.size())
          least.push_back(HUGE_VAL);
        least[n] = std::min(least[n], step.seconds());
      }
      wet_node_stages = simulation.wet_node_stages();
      instruction_set =
        kernel::instruction_sets()[simulation.solution().grid().problem.settings.instruction_set];
    }
    if (!(wet_node_stages > 0))
      throw InputError({file}, "the case takes no step on any water, so there is nothing to time",
                       "Give it water, and an `End time` after its start.");
    seconds = parallel::max(std::accumulate(least.begin(), least.end(), 0.));
  }

  std::string shipped_case(const std::string &name)
  {
    // Both folders are given from that of the library, so an installation may be moved.
    static const char in_library = 0;
    Dl_info library = {};
    if (dladdr(&in_library, &library) != 0)
      for (const char *folder : {RSWE_INSTALLED_CASES, RSWE_CASES_OF_BUILD})
      {
        std::error_code missing;
        const std::filesystem::path path = std::filesystem::canonical(
          std::filesystem::path(library.dli_fname).parent_path() / folder / name, missing);
        if (!missing)
          return path.string();
      }
    throw InputError({}, "the case `" + name + "` is not in the folder `share/rswe/prm` of this installation",
                     "Install rswe again, or name the file: `rswe bench " + name + "`.");
  }
}
