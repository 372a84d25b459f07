#include <rswe/base/error.h>
#include <rswe/base/parallel.h>

#include <deal.II/base/mpi.h>

#include <boost/serialization/vector.hpp>

#include <algorithm>
#include <cstdlib>

namespace rswe::parallel
{
  namespace
  {
    namespace MPI = dealii::Utilities::MPI;

    int world_rank = 0;
    int world_size = 1;
    unsigned int ranks_on_this_machine = 1;

    bool was_launched_as_mpi_job()
    {
      const auto variables = {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "PMI_SIZE"};
      return std::any_of(variables.begin(), variables.end(),
                         [](const char *name) { return std::getenv(name) != nullptr; });
    }

    /// The status of @p work as one byte followed by its message, or nothing if it succeeds.
    Bytes outcome_of(const std::function<void()> &work)
    {
      std::string failure;
      try
      {
        work();
      }
      catch (...)
      {
        const Error error = current_error();
        failure = static_cast<char>(error.status()) + std::string(error.what());
      }
      return {failure.begin(), failure.end()};
    }
  }

  struct Environment::Mpi : MPI::MPI_InitFinalize
  {
    using MPI_InitFinalize::MPI_InitFinalize;
  };

  Environment::Environment(int &argc, char **&argv)
  {
    // Starting MPI takes half a second, which is longer than many runs.
    if (!was_launched_as_mpi_job())
      return;
    mpi = std::make_unique<Mpi>(argc, argv, 1);
    world_rank = static_cast<int>(MPI::this_mpi_process(MPI_COMM_WORLD));
    world_size = static_cast<int>(MPI::n_mpi_processes(MPI_COMM_WORLD));
    const std::vector<std::string> hosts =
      MPI::all_gather(MPI_COMM_WORLD, dealii::Utilities::System::get_hostname());
    ranks_on_this_machine = std::count(hosts.begin(), hosts.end(), hosts[world_rank]);
  }

  Environment::~Environment() = default;

  int rank()
  {
    return world_rank;
  }

  int n_ranks()
  {
    return world_size;
  }

  unsigned int n_ranks_on_this_machine()
  {
    return ranks_on_this_machine;
  }

  void abort_other_ranks(const Status status)
  {
    if (n_ranks() > 1)
      MPI_Abort(MPI_COMM_WORLD, static_cast<int>(status));
  }

  void agree(const std::function<void()> &work)
  {
    if (n_ranks() == 1)
      return work();

    const Bytes outcome = outcome_of(work);
    if (MPI::max(outcome.size(), MPI_COMM_WORLD) > 0)
      for (const Bytes &failure : all_gather_bytes(outcome))
        if (!failure.empty())
          throw Error(static_cast<Status>(failure.front()), std::string(failure.begin() + 1, failure.end()));
  }

  void on_root(const std::function<void()> &work)
  {
    agree(
      [&]
      {
        if (is_root())
          work();
      });
  }

  void sum(std::vector<double> &values)
  {
    if (n_ranks() > 1)
      MPI::sum(values, MPI_COMM_WORLD, values);
  }

  void max(std::vector<double> &values)
  {
    if (n_ranks() > 1)
      MPI::max(values, MPI_COMM_WORLD, values);
  }

  double sum(const double value)
  {
    return n_ranks() > 1 ? MPI::sum(value, MPI_COMM_WORLD) : value;
  }

  double max(const double value)
  {
    return n_ranks() > 1 ? MPI::max(value, MPI_COMM_WORLD) : value;
  }

  std::vector<Bytes> all_gather_bytes(const Bytes &mine)
  {
    return n_ranks() > 1 ? MPI::all_gather(MPI_COMM_WORLD, mine) : std::vector<Bytes>{mine};
  }

  std::map<int, Bytes> exchange_bytes(const std::map<int, Bytes> &outgoing)
  {
    if (n_ranks() == 1)
      return outgoing;
    const auto incoming =
      MPI::some_to_some(MPI_COMM_WORLD, std::map<unsigned int, Bytes>(outgoing.begin(), outgoing.end()));
    return {incoming.begin(), incoming.end()};
  }

  struct Transfers::Requests : std::vector<MPI_Request>
  {
  };

  Transfers::Transfers() : requests(std::make_unique<Requests>()) {}

  Transfers::~Transfers() = default;

  // All ranks post their transfers in the same order, so one tag serves.
  constexpr int transfer_tag = 1;

  void Transfers::send(const int receiver, const void *data, const std::size_t bytes)
  {
    MPI_Isend(data, static_cast<int>(bytes), MPI_BYTE, receiver, transfer_tag, MPI_COMM_WORLD,
              &requests->emplace_back());
  }

  void Transfers::receive(const int sender, void *data, const std::size_t bytes)
  {
    MPI_Irecv(data, static_cast<int>(bytes), MPI_BYTE, sender, transfer_tag, MPI_COMM_WORLD,
              &requests->emplace_back());
  }

  void Transfers::wait()
  {
    if (!requests->empty())
      MPI_Waitall(static_cast<int>(requests->size()), requests->data(), MPI_STATUSES_IGNORE);
    requests->clear();
  }
}
