#pragma once

/// @file
/// Lets a program embed the solver.

#include <rswe/base/log.h>
#include <rswe/output/solution.h>
#include <rswe/simulation/options.h>

namespace rswe
{
  /// Takes a case from its start to its end time. Under MPI all ranks call each member together. Bad input
  /// and failed runs are thrown as an Error.
  class Simulation
  {
  public:
    /// Reads and checks the case, sets it up and observes its initial state. @p log must outlive it.
    Simulation(const Options &options, Log &log);

    /// Frees the case. It does not call finish().
    ~Simulation();

    /**
     * Runs to the end, or until @p should_stop is true on any rank, and finishes. It asks before every step,
     * and returns Status::success or Status::stopped. A stopped run that has output writes a checkpoint. A
     * failed run completes its output as far as it can, and throws.
     */
    Status run(const std::function<bool()> &should_stop = {});

    /// Takes one step, which ends no later than the model time @p limit, in seconds, or the end time. It does
    /// nothing if either has been reached.
    void step(double limit = HUGE_VAL);

    /// Takes steps until exactly @p time, in seconds, or until the end time if that comes first.
    void advance_to(double time);

    /// Returns whether the end time has been reached.
    bool has_ended() const;

    /// Returns the work of the steps so far: the wet nodes of each stage, summed over all grids and ranks.
    double wet_node_stages() const;

    /// Completes the output, for a program that takes the steps itself.
    void finish();

    /// Returns a view of the state, which stays up to date for as long as the simulation lives.
    const output::Solution &solution() const;

  private:
    class Implementation;
    std::unique_ptr<Implementation> implementation;
  };
}
