#pragma once

/// @file
/// Shares work among threads and MPI ranks.

#include <rswe/base/error.h>

#include <cstring>
#include <functional>
#include <map>
#include <memory>
#include <type_traits>
#include <vector>

/// Gives access to threads and MPI ranks, through deal.II but without its headers. Without MPI there is one
/// rank.
namespace rswe::parallel
{
  /**
   * Spreads the solver over all ranks for its lifetime. If the program has started MPI already, as with
   * deal.II's MPI_InitFinalize, that stays the program's to end. Otherwise it starts MPI if a launcher such
   * as mpirun or srun started the program.
   */
  class Environment
  {
  public:
    /// Takes the arguments of `main`, which MPI may change. All ranks call it together.
    Environment(int &argc, char **&argv);

    /// Ends MPI if the constructor started it.
    ~Environment();

  private:
    struct Mpi;
    std::unique_ptr<Mpi> mpi;
  };

  /// Sets how many @p threads this rank may use. Zero gives each rank its share of the cores.
  void set_thread_limit(unsigned int threads);

  /// Returns how many threads this rank may use.
  unsigned int n_threads();

  /// Calls @p task for 0 to count - 1 on all threads. Of several exceptions, that of the
  /// lowest index is thrown.
  void for_each(std::size_t count, const std::function<void(std::size_t)> &task);

  /// Returns the number of this rank among the solver's, counted from 0.
  int rank();

  /// Returns how many ranks share the run.
  int n_ranks();

  /// Returns how many of the solver's ranks have this rank's host name, itself included.
  unsigned int n_ranks_on_this_machine();

  /// Returns whether this is rank 0.
  inline bool is_root()
  {
    return rank() == 0;
  }

  /// Describes this process as one of several that a launcher started side by side.
  struct Task
  {
    /// Numbers this process, from 0.
    int number = 0;
    /// Counts the processes that were started.
    int count = 1;
  };

  /// Returns what the launcher's variables say. There are more tasks than ranks if it did not join them by
  /// MPI.
  Task launched_task();

  /// Ends the whole job with @p status, if it has other ranks. It is for a failure that they know nothing of.
  void abort_other_ranks(Status status);

  /// @name Collective operations: every rank must call them, in the same order.
  /// @{

  /**
   * Runs @p work. If it fails on any rank, all throw the first such rank's Error. If the others do not get
   * here soon after, because @p work communicates, the rank that failed prints its message and ends the job.
   */
  void agree(const std::function<void()> &work);

  /// Runs @p work on the root rank alone. If it fails, all ranks throw its Error.
  void on_root(const std::function<void()> &work);

  /// Replaces each of the @p values by its sum over the ranks. All lists must have the same length.
  void sum(std::vector<double> &values);

  /// Replaces each of the @p values by its maximum over the ranks. All lists must have the same length.
  void max(std::vector<double> &values);

  /// Returns the sum of @p value over the ranks, on all of them.
  double sum(double value);

  /// Returns the maximum of @p value over the ranks, on all of them.
  double max(double value);

  /// Returns the most threads that a rank has.
  inline unsigned int n_threads_of_any_rank()
  {
    return static_cast<unsigned int>(max(n_threads()));
  }

  /// Holds the content of a message.
  using Bytes = std::vector<char>;

  /// Returns the messages of all ranks, in the order of the ranks.
  std::vector<Bytes> all_gather_bytes(const Bytes &mine);

  /// Sends each message to the rank that is its key, and returns those that arrive by their senders.
  std::map<int, Bytes> exchange_bytes(const std::map<int, Bytes> &outgoing);

  /// Returns a copy of the memory of @p values. It does not communicate.
  template <typename T>
  Bytes to_bytes(const std::vector<T> &values)
  {
    static_assert(std::is_trivially_copyable_v<T>);
    const char *const first = reinterpret_cast<const char *>(values.data());
    return {first, first + values.size() * sizeof(T)};
  }

  /// Appends to @p values what to_bytes() has packed. It does not communicate.
  template <typename T>
  void append_from_bytes(std::vector<T> &values, const Bytes &bytes)
  {
    const std::size_t old_size = values.size();
    values.resize(old_size + bytes.size() / sizeof(T));
    if (!bytes.empty())
      std::memcpy(static_cast<void *>(&values[old_size]), bytes.data(), bytes.size());
  }

  /// Returns the lists of all ranks, one after another. The type must be trivially copyable.
  template <typename T>
  std::vector<T> all_gather(const std::vector<T> &mine)
  {
    std::vector<T> all;
    for (const Bytes &bytes : all_gather_bytes(to_bytes(mine)))
      append_from_bytes(all, bytes);
    return all;
  }

  /// Sends each list to the rank that is its key, and returns the lists that arrive by their senders.
  template <typename T>
  std::map<int, std::vector<T>> exchange(const std::map<int, std::vector<T>> &outgoing)
  {
    std::map<int, Bytes> packed;
    for (const auto &[receiver, values] : outgoing)
      packed[receiver] = to_bytes(values);
    std::map<int, std::vector<T>> incoming;
    for (const auto &[sender, bytes] : exchange_bytes(packed))
      append_from_bytes(incoming[sender], bytes);
    return incoming;
  }
  /// @}

  /**
   * Carries messages between pairs of ranks while other work goes on. It needs MPI to be running.
   *
   * All transfers share one tag, so two ranks must post their messages to each other in the same order.
   */
  class Transfers
  {
  public:
    /// Starts with no message under way.
    Transfers();

    /// Does not wait for messages, so call wait() first.
    ~Transfers();

    /// Starts to send @p bytes from @p data, which must stay unchanged until wait() returns.
    void send(int receiver, const void *data, std::size_t bytes);

    /// Starts to receive @p bytes into @p data, where they are once wait() returns.
    void receive(int sender, void *data, std::size_t bytes);

    /// Returns when the buffers may be used again.
    void wait();

  private:
    struct Requests;
    std::unique_ptr<Requests> requests;
  };
}
