#pragma once

#include <rswe/stepping/fronts/outer_faces.h>

namespace rswe::stepping
{
  /**
   * One stage of the fronts of a patch. It comes before the sweep, in two halves, between which the patches
   * exchange their `withheld`.
   */
  class FrontPass
  {
  public:
    using Stage = kernel::FrontStage;

    /// The sweep's @p view of the patch must stay where it is. For @p is_curved, see kernel::BandView.
    FrontPass(state::PatchState &state, const PatchTerms &terms, const FrontMarks &marks,
              const kernel::PatchView &view, double wind_fade_depth, bool is_curved);

    /// Follows roles that have changed. The state's mask and the view must have followed them already.
    void rebuild(const FrontMarks::Twins &roles_of_twins);

    /// Finds the fluxes of all faces, and how much of them would take more from a front than it has.
    void find_fluxes(const Stage &stage, const kernel::SideLines<Real> &lines);

    /// Holds that back at the edges of the block. apply() starts with this.
    void limit(const OuterFaces::Withheld &by_twins) { outer.limit(own_band.view(), by_twins); }

    /// Updates the fronts, and leaves the terms of the margins for the sweep. Returns
    /// the rates of the budget.
    state::Budget apply(const Stage &stage, const OuterFaces::Withheld &by_twins);

    /// The volume that these fluxes take out through a side of a node's cell in a second.
    double outflow(int i, int j, int side) const;

    const FrontBand &band() const { return own_band; }
    const std::vector<OuterFaces::Face> &outer_faces() const { return outer.list(); }

    /// The share of its outflow that each node holds back.
    NodeArray<Real> withheld;

    /// What the fronts' own energy has gained since the step started.
    double energy_gain = 0;

  private:
    kernel::BandView constants_of_band(const FrontMarks &marks, double wind_fade_depth, bool is_curved);

    state::PatchState &state;
    const kernel::PatchView &view;
    const kernel::FrontFunctions &functions;
    FrontBand own_band;
    OuterFaces outer;
  };
}
