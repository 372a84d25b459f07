#pragma once

#include <rswe/stepping/operator.h>
#include <rswe/stepping/tracers/range_keeper.h>
#include <rswe/stepping/tracers/tracer_pass.h>

namespace rswe::stepping
{
  class Fronts;

  /**
   * The tracers on all patches of this rank. They ride on the mass fluxes of each stage, and change nothing
   * of the water. All members are collective.
   *
   * A TracerPass takes the stages of one tracer on one patch, and the RangeKeeper ends each step.
   */
  class Tracers : public Operator<Real>::Rider
  {
  public:
    /// The @p fronts are null without flooding.
    Tracers(state::GridState &state, const std::vector<std::optional<PatchTerms>> &terms,
            Operator<Real> &sweeps, const Fronts *fronts);

    /// The longest step that diffusion and decay allow.
    double longest_step() const { return step_limit; }

    /// @name These enclose the sweeps of a stage
    /// @{
    void start_stage(const TimeMethod &method, const TimeMethod::Stage &stage, double dt);
    void finish_stage(const TimeMethod::Stage &stage);
    /// @}

    /// Once the step has been accepted: books it, and brings the tracers back into range. Throws a RunError
    /// if one has failed.
    void finish_step();

    void before_sweep(std::size_t patch) override;
    void before_row(std::size_t patch, int j) override;
    void after_sweep(std::size_t patch, const NodeView<Real> *penalties) override;

  private:
    struct OfTracer
    {
      /// For each patch.
      std::vector<std::optional<TracerPass>> passes;
      /// It is null without diffusion.
      std::unique_ptr<grid::HaloExchange<Real>> diffusion_exchange;

      /// @name Of this rank, in the step that is under way
      /// @{
      state::TracerAccount change, increment;
      Extremes incoming, of_source;
      /// @}
    };

    void make_passes(const std::vector<std::optional<PatchTerms>> &terms, const Fronts *fronts);
    void connect_twins();
    void exchange_diffusion();
    void diffuse_at_fronts();
    void book_step(std::size_t tracer);

    state::GridState &state;
    const Problem &problem;
    Operator<Real> &sweeps;
    double step_limit;
    bool diffuses = false;

    std::vector<OfTracer> tracers;
    grid::HaloExchange<Real> exchange;
    grid::HaloExchange<Real> water_exchange;
    /// It is used once, and keeps the Jacobians beyond the interfaces for the diffusion at fronts.
    grid::HaloExchange<double> jacobian_exchange;
    RangeKeeper ranges;
    TracerPass::Stage present;
  };
}
