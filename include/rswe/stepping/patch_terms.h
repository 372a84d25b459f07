#pragma once

#include <rswe/state/patch_state.h>
#include <rswe/stepping/boundary_term.h>
#include <rswe/stepping/patch_forcing.h>

namespace rswe::stepping
{
  /// What acts on a patch from outside: the forcing, and the conditions on its boundaries.
  struct PatchTerms
  {
    explicit PatchTerms(const grid::Patch &patch);

    /**
     * How many times faster than the waves the penalties of boundaries and interfaces act on the
     * @p water; at least 1. The default time step is divided by this. It depends on the state alone, so a
     * resumed run finds it again.
     */
    double stiffness(const state::PatchState &water) const;

    /**
     * During the stages of a step of this @p length, forcing and data that are smooth are interpolated in
     * time. Between steps the length is zero, and all is evaluated.
     */
    void set_step(double length);

    PatchForcing forcing;
    std::vector<BoundaryTerm> boundaries;
  };
}
