#pragma once

#include <rswe/base/log.h>
#include <rswe/output/solution.h>
#include <rswe/simulation/options.h>

namespace rswe
{
  /// A case on its way from the start to the end time. Under MPI all ranks call each member together.
  class Simulation
  {
  public:
    /// Reads and checks the case, sets it up and observes its initial state. @p log must outlive it.
    Simulation(const Options &options, Log &log);
    ~Simulation();

    /// Runs to the end, or until @p should_stop is true on any rank, and finishes. A failed run throws.
    Status run(const std::function<bool()> &should_stop = {});

    /// Takes one step, which ends no later than @p limit or the end time.
    void step(double limit = HUGE_VAL);

    /// Takes steps until exactly @p time.
    void advance_to(double time);

    bool has_ended() const;

    /// The work of the steps so far: the wet nodes of each stage, summed over all grids and ranks.
    double wet_node_stages() const;

    /// Completes the output, for a program that takes the steps itself.
    void finish();

    const output::Solution &solution() const;

  private:
    class Implementation;
    std::unique_ptr<Implementation> implementation;
  };
}
