#pragma once

#include <rswe/inversion/subfaults.h>
#include <rswe/state/grid_state.h>

namespace rswe::inversion
{
  /**
   * The sums a^T M eta for the uplift a of every subfault, at many times. Okada's uplift reaches everywhere,
   * so all of it is kept. The elevations of several times wait together, and share one pass over that memory.
   * All members are collective.
   */
  class SourceSums
  {
  public:
    /// Refuses what would not fit into memory. The @p state must outlive this object.
    SourceSums(const state::GridState &state, const Subfaults &subfaults);

    /// Takes the present elevation.
    void add_time();

    /// Returns the sums of all subfaults for one time after another, and starts anew.
    std::vector<double> take();

  private:
    /// Some active nodes of a patch, which are one thread's work.
    struct Stretch
    {
      std::size_t patch;
      Box box;
      std::vector<const double *> elevations = {};
      /// The columns of one node after another: M a of each subfault.
      std::vector<double> weighted_uplifts = {};
      /// The elevations of one waiting time after another.
      std::vector<double> waiting = {};
      std::vector<double> sums = {};
    };

    void fill(Stretch &stretch, const Subfaults &subfaults) const;
    void sum_waiting_times();

    const state::GridState &state;
    std::size_t n_sources;
    /// These are padded for the kernel.
    std::size_t n_columns;
    std::vector<Stretch> stretches;
    std::size_t n_waiting = 0;
    std::vector<double> found;
  };
}
