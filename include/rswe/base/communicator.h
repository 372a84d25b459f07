#pragma once

#include <mpi.h>

namespace rswe::parallel
{
  /**
   * Spreads the solver over the ranks of a communicator for its lifetime. It is for a program that starts and
   * ends MPI itself, as with dealii::Utilities::MPI::MPI_InitFinalize, and takes the place of an Environment.
   *
   * rswe works on duplicates of the communicator, so its messages never meet the program's. Groups of ranks
   * may each run a case of their own, with an output directory of their own. A process has one Communicator
   * at a time, which must outlive its simulations.
   */
  class Communicator
  {
  public:
    /// All ranks of the communicator call this together. It throws if the process has another.
    explicit Communicator(MPI_Comm ranks);
    Communicator(const Communicator &) = delete;
    Communicator &operator=(const Communicator &) = delete;
    ~Communicator();

    /// That of the solver, for the messages of plugins and for parallel HDF5. It is MPI_COMM_NULL if the
    /// solver runs without MPI.
    static MPI_Comm of_solver();
  };
}
