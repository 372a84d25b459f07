#pragma once

#include <rswe/kernel/task.h>
#include <rswe/stepping/patch_terms.h>

namespace rswe::stepping
{
  /**
   * The sweep's equation for the elevation in the form of finite volumes: the volume that it takes out
   * through each side of a node's cell in a second. The four sides add up to minus the node's area times the
   * rate of its elevation, apart from sources and fronts. The sweep itself never forms these fluxes.
   */
  class SweepFluxes
  {
  public:
    /// The halo, the @p lines and the forcing must be those of the @p time.
    SweepFluxes(const state::PatchState &water, const PatchTerms &terms, const kernel::SideLines<Real> &lines,
                double time);

    double outflow(int i, int j, int side) const;

  private:
    /// @name Towards higher indices, through the face after node (i, j) along d, for a line of the weight 1
    /// @{
    double by_pairs(int i, int j, int d) const;
    double by_dissipation(int i, int j, int d) const;
    /// @}

    /// The outflow through the edge of the block, for a line of the weight 1.
    double through_edge(int i, int j, int side) const;

    /// The thermal model's equations::Thermal::rest_of_head() from node (i, j) to the next along d.
    double rest_of_head(int i, int j, int d) const;

    /// G, or the thermal model's A, with its potential, and phi^q and phi^r.
    std::array<double, equations::flux::n_common> fluxes(int i, int j) const;
    /// J U^d of the linear model's current.
    double current(int i, int j, int d) const;
    /// Whether the @p count nodes from (i, j) on along d are all smooth water of this block.
    bool are_smooth(int i, int j, int d, int count) const;

    const state::PatchState &water;
    const grid::Patch &patch;
    const PatchTerms &terms;
    const kernel::SideLines<Real> &lines;
    double time;
    equations::Constants constants;
    /// Those of the boundaries, which are found when they are first needed.
    mutable std::array<NodeArray<Real>, mesh::n_sides> penalties;
  };
}
