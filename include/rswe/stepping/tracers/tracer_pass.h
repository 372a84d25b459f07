#pragma once

#include <rswe/kernel/tracers.h>
#include <rswe/stepping/time_method.h>
#include <rswe/stepping/tracers/edge_transport.h>
#include <rswe/stepping/tracers/front_transport.h>

namespace rswe::stepping
{
  /// The stages of one tracer on one patch: the kernel's pass over smooth water, and all that is added to it.
  class TracerPass
  {
  public:
    /// What all tracers of a patch share. The pass of the `fronts` is null without flooding.
    struct Surroundings
    {
      state::PatchState &water;
      const PatchTerms &terms;
      const kernel::PatchView &view;
      const FrontPass *fronts;
      /// The links from this patch to other blocks.
      std::vector<grid::Link> interfaces;
    };

    struct Stage : kernel::Coefficients
    {
      FrontPass::Stage of_fronts;
    };

    TracerPass(int index, const Surroundings &around);

    /// @name A stage, in this order
    /// The halos of the water and the tracer and the @p lines must be those of the stage.
    /// @{
    /// Only with a diffusivity. The caller must then exchange `diffusion`.
    void find_diffusion(const kernel::SideLines<Real> &lines);
    void before_sweep(const Stage &stage, const kernel::SideLines<Real> &lines);
    void before_row(const int j) { functions.before_row(view, j, scratch); }
    void after_sweep(const Stage &stage, const NodeView<Real> *penalties);
    /// @}

    /// After a step with fronts and a diffusivity, and with the halos of its end.
    void diffuse_at_fronts(double dt, const kernel::SideLines<Real> &lines);

    /// The range of the source at the time of the last stage.
    const Extremes &of_source() const { return data.of_source; }

    TwinLines twins;
    /// The kernel's array, or null.
    NodeArray<Real> diffusion;

    /// Of the last stage.
    TracerLedger ledger;

    /// @name After the last stage of a step
    /// @{
    /// Those of the rows, with the fronts.
    std::vector<kernel::RowRange> ranges;
    bool is_sound = true;
    /// @}

  private:
    kernel::TracerView view_of_tracer();
    void add_pourings(const Concentrations &c);
    void widen_range(int i, int j);
    void widen_ranges_by_fronts();

    int index;
    state::PatchState &water;
    const Tracer &tracer;
    const kernel::PatchView &view;
    const kernel::TracerFunctions &functions;
    TracerData data;
    EdgeTransport edges;
    std::optional<FrontTransport> fronts;
    NodeArray<Real> increment;
    /// That of the thread which is taking the stage.
    void *scratch = nullptr;
  };
}
