#include <rswe/base/communicator.h>
#include <rswe/base/error.h>
#include <rswe/base/parallel.h>
#include <rswe/base/stopwatch.h>
#include <rswe/base/text.h>

#include <deal.II/base/mpi.h>

#include <boost/serialization/vector.hpp>

#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <thread>

namespace rswe::parallel
{
  namespace
  {
    namespace MPI = dealii::Utilities::MPI;

    int own_rank = 0;
    int rank_count = 1;
    unsigned int ranks_on_this_machine = 1;
    MPI_Comm communicator = MPI_COMM_NULL;
    /// Only agree() uses it, so that its messages cannot be taken for those of the work that it runs.
    MPI_Comm failure_communicator = MPI_COMM_NULL;

    bool was_launched_as_mpi_job()
    {
      const auto variables = {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "PMI_SIZE"};
      return std::any_of(variables.begin(), variables.end(),
                         [](const char *name) { return std::getenv(name) != nullptr; });
    }

    std::optional<int> environment_number(const char *name)
    {
      const char *const text = std::getenv(name);
      const double number = to_number(text != nullptr ? text : "").value_or(-1);
      return number >= 0 && number < 1e9 ? std::optional(static_cast<int>(number)) : std::nullopt;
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

    /// Lets an Error pass as it is, and turns any other exception into one.
    void alone(const std::function<void()> &work)
    {
      try
      {
        work();
      }
      catch (const Error &)
      {
        throw;
      }
      catch (...)
      {
        throw current_error();
      }
    }

    Error error_of(const Bytes &outcome)
    {
      return {static_cast<Status>(outcome.front()), std::string(outcome.begin() + 1, outcome.end())};
    }

    /// Takes the largest @p values of all ranks. A rank with a failed @p outcome does not wait for ever.
    void compare_with_other_ranks(std::array<int, 2> &values, const Bytes &outcome)
    {
      MPI_Request request = MPI_REQUEST_NULL;
      MPI_Iallreduce(MPI_IN_PLACE, values.data(), 2, MPI_INT, MPI_MAX, failure_communicator, &request);

      constexpr double patience = 15;
      const Stopwatch waiting;
      for (int is_done = 0; !outcome.empty() && is_done == 0; std::this_thread::yield())
      {
        MPI_Test(&request, &is_done, MPI_STATUS_IGNORE);
        if (is_done == 0 && waiting.seconds() > patience)
        {
          std::cerr << "Error: " << error_of(outcome).what() << std::endl;
          abort_other_ranks(error_of(outcome).status());
        }
      }
      MPI_Wait(&request, MPI_STATUS_IGNORE);
    }
  }

  Communicator::Communicator(MPI_Comm ranks)
  {
    if (communicator != MPI_COMM_NULL)
      throw RunError("rswe already has a communicator",
                     "Keep one Communicator or one Environment at a time.");
    MPI_Comm_dup(ranks, &communicator);
    MPI_Comm_dup(ranks, &failure_communicator);
    own_rank = static_cast<int>(MPI::this_mpi_process(communicator));
    rank_count = static_cast<int>(MPI::n_mpi_processes(communicator));
    const std::vector<std::string> hosts =
      MPI::all_gather(communicator, dealii::Utilities::System::get_hostname());
    ranks_on_this_machine = std::count(hosts.begin(), hosts.end(), hosts[own_rank]);
  }

  Communicator::~Communicator()
  {
    int has_ended = 0;
    MPI_Finalized(&has_ended);
    for (MPI_Comm *duplicate : {&communicator, &failure_communicator})
    {
      if (has_ended == 0)
        MPI_Comm_free(duplicate);
      *duplicate = MPI_COMM_NULL;
    }
    own_rank = 0;
    rank_count = 1;
    ranks_on_this_machine = 1;
  }

  MPI_Comm Communicator::of_solver()
  {
    return communicator;
  }

  struct Environment::Mpi
  {
    /// It is empty if the program has started MPI.
    std::optional<MPI::MPI_InitFinalize> lifetime;
    std::optional<Communicator> all_ranks;
  };

  Environment::Environment(int &argc, char **&argv) : mpi(std::make_unique<Mpi>())
  {
    int is_started = 0;
    MPI_Initialized(&is_started);
    // Starting MPI takes half a second, which is longer than many runs.
    if (is_started == 0 && !was_launched_as_mpi_job())
      return;
    if (is_started == 0)
      mpi->lifetime.emplace(argc, argv, 1);
    if (communicator == MPI_COMM_NULL)
      mpi->all_ranks.emplace(MPI_COMM_WORLD);
  }

  Environment::~Environment() = default;

  Task launched_task()
  {
    // An MPI launcher inside a Slurm step knows better than Slurm, and a step with a terminal runs one shell.
    for (const auto &[count, number] : {std::pair{"OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"},
                                        {"PMI_SIZE", "PMI_RANK"},
                                        {"SLURM_STEP_NUM_TASKS", "SLURM_PROCID"}})
      if (environment_number(count) && !(starts_with(count, "SLURM") && environment_number("SLURM_PTY_PORT")))
        return {environment_number(number).value_or(0), *environment_number(count)};
    return {};
  }

  int rank()
  {
    return own_rank;
  }

  int n_ranks()
  {
    return rank_count;
  }

  unsigned int n_ranks_on_this_machine()
  {
    return ranks_on_this_machine;
  }

  void abort_other_ranks(const Status status)
  {
    if (n_ranks() > 1)
      MPI_Abort(communicator, static_cast<int>(status));
  }

  void agree(const std::function<void()> &work)
  {
    if (n_ranks() == 1)
      return alone(work);

    static thread_local int nesting = 0;
    ++nesting;
    const Bytes outcome = outcome_of(work);
    --nesting;

    // A rank that has failed may find the others in an agree() inside the work. It then
    // waits for them to come out.
    for (bool is_awaiting_others = true; is_awaiting_others;)
    {
      std::array<int, 2> largest = {outcome.empty() ? 0 : 1, nesting};
      compare_with_other_ranks(largest, outcome);
      if (largest[0] == 0)
        return;
      is_awaiting_others = largest[1] > nesting;
      for (const Bytes &failure : MPI::all_gather(failure_communicator, outcome))
        if (!failure.empty() && !is_awaiting_others)
          throw error_of(failure);
    }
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
      MPI::sum(values, communicator, values);
  }

  void max(std::vector<double> &values)
  {
    if (n_ranks() > 1)
      MPI::max(values, communicator, values);
  }

  double sum(const double value)
  {
    return n_ranks() > 1 ? MPI::sum(value, communicator) : value;
  }

  double max(const double value)
  {
    return n_ranks() > 1 ? MPI::max(value, communicator) : value;
  }

  std::vector<Bytes> all_gather_bytes(const Bytes &mine)
  {
    return n_ranks() > 1 ? MPI::all_gather(communicator, mine) : std::vector<Bytes>{mine};
  }

  std::map<int, Bytes> exchange_bytes(const std::map<int, Bytes> &outgoing)
  {
    if (n_ranks() == 1)
      return outgoing;
    const auto incoming =
      MPI::some_to_some(communicator, std::map<unsigned int, Bytes>(outgoing.begin(), outgoing.end()));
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
    MPI_Isend(data, static_cast<int>(bytes), MPI_BYTE, receiver, transfer_tag, communicator,
              &requests->emplace_back());
  }

  void Transfers::receive(const int sender, void *data, const std::size_t bytes)
  {
    MPI_Irecv(data, static_cast<int>(bytes), MPI_BYTE, sender, transfer_tag, communicator,
              &requests->emplace_back());
  }

  void Transfers::wait()
  {
    if (!requests->empty())
      MPI_Waitall(static_cast<int>(requests->size()), requests->data(), MPI_STATUSES_IGNORE);
    requests->clear();
  }
}
