// A program that starts MPI itself, as deal.II's tutorials do, and then lets rswe share all of it or a part.

#include <rswe/base/communicator.h>
#include <rswe/base/parallel.h>
#include <rswe/simulation/simulation.h>

#include <deal.II/base/mpi.h>

#include <iostream>

namespace
{
  /// Runs a basin with this many nodes along a side, and counts those of this rank.
  double own_nodes_of_run(const int side)
  {
    rswe::Options options;
    options.overrides = {"Mesh/Nodes=" + std::to_string(side), "Bathymetry/Depth=2",
                         "Boundary default/Type=wall", "End time=1"};
    options.writes_output = false;
    rswe::Log log;
    rswe::Simulation simulation(options, log);
    simulation.run();

    double count = 0;
    simulation.solution().for_each_node([&](const rswe::Place &, const rswe::State &, double) { ++count; });
    return count;
  }

  /// Whether the @p ranks share all nodes of such a basin, and each has some.
  bool share_all_nodes(const double own_nodes, const int side, MPI_Comm ranks)
  {
    const double nodes = dealii::Utilities::MPI::sum(own_nodes, ranks);
    std::cout << own_nodes << " of " << nodes << " nodes" << std::endl;
    return nodes == side * side && own_nodes > 0;
  }
}

int main(int argc, char **argv)
{
  namespace MPI = dealii::Utilities::MPI;
  const MPI::MPI_InitFinalize mpi(argc, argv, 1);

  double own_nodes = 0;
  {
    const rswe::parallel::Environment environment(argc, argv);
    own_nodes = own_nodes_of_run(64);
  }
  // MPI must still be the program's.
  const bool shares_world = share_all_nodes(own_nodes, 64, MPI_COMM_WORLD);

  // The first rank runs one case, and the others run another.
  const int group = MPI::this_mpi_process(MPI_COMM_WORLD) == 0 ? 0 : 1, side = 50 + 20 * group;
  MPI_Comm ranks = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, group, 0, &ranks);
  {
    const rswe::parallel::Communicator communicator(ranks);
    own_nodes = own_nodes_of_run(side);
  }
  const bool shares_group = share_all_nodes(own_nodes, side, ranks);
  MPI_Comm_free(&ranks);
  return shares_world && shares_group ? 0 : 1;
}
