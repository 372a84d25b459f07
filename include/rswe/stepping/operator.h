#pragma once

#include <rswe/kernel/functions.h>
#include <rswe/state/grid_state.h>
#include <rswe/stepping/patch_terms.h>
#include <rswe/stepping/stage_exchange.h>

namespace rswe::stepping
{
  /**
   * The semi-discrete equations on all patches of this rank, fused with a stage of a time method. With dual
   * numbers it gives its own Jacobian.
   */
  template <typename Number>
  class Operator
  {
  public:
    /// The sums and maxima over this rank's patches.
    struct Result
    {
      state::Budget rates;
      /// @name Only the last stage of a step finds these
      /// @{
      kernel::Survey survey;
      double stiffness = 1;
      /// @}
    };

    /**
     * It works on the @p unknowns of each patch, which have room for a halo. The masks, the dissipation and
     * the peaks are those of @p state. Collective, like publish() and apply().
     */
    Operator(state::GridState &state, std::vector<std::optional<PatchTerms>> &terms,
             const std::vector<NodeView<Number>> &unknowns);

    /// Tells the neighbours of unknowns that were changed from outside.
    void publish();

    /// Takes note of a mask that was rebuilt.
    void refresh_view(std::size_t patch);

    /// Sweeps these strips of a patch from now on. They must last until others are given, or the view is
    /// refreshed.
    void take_strips(const std::size_t patch, const std::vector<Strip> &strips,
                     const std::vector<int> &first_strips)
    {
      work[patch].view.strips = strips.data();
      work[patch].view.first_strip = first_strips.data();
    }

    /// A first stage multiplies the increments by zero, which would not remove a NaN that
    /// a failed step has left.
    void clear_increments();

    /// A pass of its own over a patch, which returns its rates. Whoever gives one has already filled the
    /// halos and brought the forcing to the stage's time.
    using BeforeSweep = std::function<state::Budget(std::size_t patch)>;

    /// What is carried by the mass fluxes of a stage. Threads call it for different patches at once.
    class Rider
    {
    public:
      virtual ~Rider() = default;

      /// The forcing and the side lines are those of the stage, and any BeforeSweep is done.
      virtual void before_sweep(std::size_t patch) = 0;

      /// See kernel::Task::before_row.
      virtual void before_row(std::size_t patch, int j) = 0;

      /// The @p penalties are those of kernel::Arrays, and the sweep has filled those of the interfaces.
      virtual void after_sweep(std::size_t patch, const NodeView<Number> *penalties) = 0;
    };

    /// Takes one stage. A failure on this rank is kept back, so that no other rank waits for it in vain.
    Result apply(const kernel::Coefficients &stage, const BeforeSweep &before_sweep = {},
                 Rider *rider = nullptr);

    /// Fills the halos, and calls @p task for each patch. Its failure is kept back like that of a stage.
    void for_each_with_halo(const std::function<void(std::size_t)> &task);

    const kernel::PatchView &view(const std::size_t patch) const { return work[patch].view; }
    const kernel::SideLines<Number> &lines(const std::size_t patch) const { return exchange.lines(patch); }

    bool has_failed() const { return failure != nullptr; }

    /// Collective. Throws on all ranks if any has failed.
    void rethrow_failure();

    NodeView<const Number> increment(const std::size_t patch) const { return work[patch].increment; }

  private:
    /// All that a stage needs of one patch, close together in memory.
    struct Work : kernel::Arrays<Number>
    {
      kernel::PatchView view;
      /// It is null if a stage has neither boundaries nor forcing to evaluate, which spares small
      /// patches a wait for memory.
      PatchTerms *changing_terms = nullptr;
      Result result;
      std::vector<NodeArray<Number>> storage;
    };

    void allocate(std::size_t patch);
    kernel::Task<Number> task_of(std::size_t patch, const kernel::Coefficients &stage = {}) const;
    void advance(std::size_t patch, const kernel::Coefficients &stage, const BeforeSweep &before_sweep,
                 Rider *rider);
    void keep_failure_of(const std::function<void()> &work);
    void for_each_then_exchange(const std::function<void(std::size_t)> &task);

    const state::GridState &state;
    const std::vector<std::optional<PatchTerms>> &terms;
    const kernel::Functions<Number> &functions;
    std::vector<Work> work;
    StageExchange<Number> exchange;
    /// The patches that other ranks wait for, and the rest.
    std::array<std::vector<std::size_t>, 2> groups;
    std::exception_ptr failure;
  };

  /// A patch as the kernel sees it.
  kernel::PatchView view_of(const state::PatchState &water, const PatchForcing &forcing);
}
