#pragma once

/// @file
/// Declares the interface of observers.

#include <rswe/base/json.h>
#include <rswe/base/plugin.h>
#include <rswe/output/folder.h>
#include <rswe/output/solution.h>

/// Holds the observers, and their view of a run; see @ref observer_plugins.
namespace rswe::output
{
  /// Holds what observers keep in a checkpoint, by names of their choice. All observers share it. The root
  /// rank's is stored, and all ranks get it back.
  using Memory = std::map<std::string, std::vector<double>>;

  /// An observer looks at a run and writes files. All ranks call each member together, from one thread, so it
  /// may use the collective functions of rswe::parallel.
  class Interface : public Plugin
  {
  public:
    /// Tells #RSWE_REGISTER which Registry the plugin belongs in.
    using Family = Interface;

    /// Comes before any file is touched, so this is where to refuse input. It returns the names of the files
    /// to come, and the run is refused if one of them is an input of the case.
    virtual std::vector<std::string> prepare(const Solution & /*solution*/) { return {}; }

    /// Returns the memory that it needs on each rank once it is prepared, if that is much. `rswe check` adds
    /// it to its estimate.
    virtual double estimate_bytes() const { return 0; }

    /// Opens the files, whose paths Folder::claim() gives. The last argument is what save() kept if the run
    /// is resumed from a checkpoint, and otherwise null. It is valid only during the call.
    virtual void start(const Solution & /*solution*/, Folder & /*folder*/, const Memory * /*saved*/) {}

    /// Returns a time in seconds that a step must end on. One that is not after the present is ignored. All
    /// ranks must return the same.
    virtual double next_time() const { return HUGE_VAL; }

    /// Is called for the initial state, unless the run is resumed, and after every step of the main grid.
    virtual void observe(const Solution &solution) = 0;

    /// Adds to a checkpoint what start() needs to resume. Whatever has been observed must be on the disk when
    /// it returns.
    virtual void save(Memory & /*memory*/) {}

    /// Is called when the run ends for any reason. The second argument says whether it has failed, and then
    /// the state must not be used. What the root rank adds to the last argument goes into summary.json.
    virtual void finish(const Solution & /*solution*/, bool /*has_failed*/, Json & /*summary*/) {}
  };
}
