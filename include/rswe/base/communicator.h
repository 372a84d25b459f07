#pragma once

/// @file
/// Lets a program hand its own MPI communicator to the solver.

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

    /// It owns the duplicates, and so cannot be copied.
    Communicator(const Communicator &) = delete;
    /// It cannot be assigned either.
    Communicator &operator=(const Communicator &) = delete;

    /// Frees the duplicates, unless MPI has ended. The process is then a single rank again.
    ~Communicator();

    /// Returns the solver's communicator, for the messages of plugins and for parallel HDF5. It is
    /// MPI_COMM_NULL if the solver runs without MPI.
    static MPI_Comm of_solver();
  };
}
