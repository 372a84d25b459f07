#pragma once

#include <rswe/grid/face.h>
#include <rswe/grid/halo_exchange.h>
#include <rswe/grid/probes.h>
#include <rswe/state/budget.h>
#include <rswe/state/patch_state.h>
#include <rswe/state/tracer_account.h>

namespace rswe::state
{
  /// How far a run has come. With the variables, this is all that the next step depends on.
  struct Progress
  {
    double time = 0;
    long steps = 0;
    /// The largest of the equations::wave_rates().
    double wave_rate = 0;
    /// These are summed since the start.
    Budget budget;
    /// One for each of Problem::tracers.
    std::vector<TracerAccount> tracers;
  };

  /// All that changes on a grid: a PatchState for each patch of this rank.
  /// Whoever holds it as `const` cannot change it.
  class GridState
  {
  public:
    /// Collective. Starts from the problem's initial state.
    GridState(const grid::Grid &grid, std::vector<Variable> variables);

    std::size_t n_patches() const { return patches.size(); }
    PatchState &operator[](const std::size_t p) { return *patches[p]; }
    const PatchState &operator[](const std::size_t p) const { return *patches[p]; }

    /// That array of each patch.
    std::vector<NodeView<Real>> arrays(Array which);

    /// Collective. Halos only repeat what other patches have, so bringing them up to date changes nothing.
    void update_halos() const;

    /// The names of the values that sample() gives for a place.
    std::vector<std::string> column_names() const;

    /// Collective. The unknowns at each place of the @p probes, with vectors along x and y, or east and
    /// north. With flooding the depth follows.
    std::vector<double> sample(const grid::Probes &probes) const;

    /// Collective. The volume that the scheme now takes out through each of the faces in a second. The level
    /// that steps this state sets it.
    std::function<std::vector<double>(const std::vector<grid::Face> &)> outflows;

    const grid::Grid &grid;
    const std::vector<Variable> variables;
    Progress progress;

  private:
    std::vector<std::optional<PatchState>> patches;
    mutable std::map<Array, grid::HaloExchange<Real>> halo_exchanges;
  };

  /// The states of all grids of a run. The main grid comes first, and each other one after its parent.
  using Grids = std::vector<const GridState *>;

  bool has_any_flooding(const Grids &grids);
}
