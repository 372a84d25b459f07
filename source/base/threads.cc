#include <rswe/base/parallel.h>

#include <deal.II/base/multithread_info.h>
#include <deal.II/base/parallel.h>
#include <deal.II/base/thread_management.h>

#include <sched.h>

#include <algorithm>
#include <atomic>

namespace rswe::parallel
{
  namespace
  {
    /// The cores of the machine shared among its ranks, and no more than this process is allowed on.
    unsigned int share_of_cores()
    {
      const unsigned int cores = std::max(1U, dealii::MultithreadInfo::n_cores());
      cpu_set_t allowed;
      const unsigned int usable =
        sched_getaffinity(0, sizeof(allowed), &allowed) == 0 ? CPU_COUNT(&allowed) : cores;
      return std::clamp(cores / n_ranks_on_this_machine(), 1U, usable);
    }

    /// Calls `work(w)` for each of the @p workers at once.
    template <typename Work>
    void call_on_threads(const unsigned int workers, const Work &work)
    {
#ifdef DEAL_II_WITH_TBB
      dealii::parallel::apply_to_subranges(
        0U, workers, [&](const unsigned int first, unsigned int /*end*/) { work(first); }, 1);
#else
      // Without TBB that function may use one thread. Tasks cost more to start, but always run side by side.
      dealii::Threads::TaskGroup<void> others;
      for (unsigned int w = 1; w < workers; ++w)
        others += dealii::Threads::new_task([&work, w] { work(w); });
      work(0);
      others.join_all();
#endif
    }
  }

  void set_thread_limit(const unsigned int threads)
  {
    dealii::MultithreadInfo::set_thread_limit(threads > 0 ? threads : share_of_cores());
  }

  unsigned int n_threads()
  {
    return dealii::MultithreadInfo::n_threads();
  }

  void for_each(const std::size_t count, const std::function<void(std::size_t)> &task)
  {
    const auto workers = static_cast<unsigned int>(std::min<std::size_t>(n_threads(), count));
    if (workers <= 1)
    {
      for (std::size_t i = 0; i < count; ++i)
        task(i);
      return;
    }

    // Each worker starts on a stretch of its own, which keeps its data in its cache from call to call, and
    // then helps with the others'.
    struct alignas(64) Stretch
    {
      std::atomic<std::size_t> next;
      std::size_t end;
    };
    std::vector<Stretch> stretches(workers);
    for (unsigned int w = 0; w < workers; ++w)
    {
      stretches[w].next = count * w / workers;
      stretches[w].end = count * (w + 1) / workers;
    }

    std::vector<std::exception_ptr> errors(count);
    const auto work = [&](const unsigned int worker)
    {
      for (unsigned int s = 0; s < workers; ++s)
      {
        Stretch &stretch = stretches[(worker + s) % workers];
        for (std::size_t i = stretch.next++; i < stretch.end; i = stretch.next++)
          try
          {
            task(i);
          }
          catch (...)
          {
            errors[i] = std::current_exception();
          }
      }
    };
    call_on_threads(workers, work);

    for (const std::exception_ptr &error : errors)
      if (error)
        std::rethrow_exception(error);
  }
}
