#pragma once

#include <rswe/scheme/patch.h>

namespace rswe::scheme
{
  /// The patches of this rank, set up from a problem.
  class Grid
  {
  public:
    /// Collective. Refuses a problem that would not fit into memory.
    explicit Grid(const Problem &problem);

    /// The patch of a tile, or null if another rank has it or it is land.
    const Patch *patch_of(const int tile) const
    {
      return local_index[tile] < 0 ? nullptr : patches[local_index[tile]].get();
    }

    const Problem &problem;
    Layout layout;
    std::vector<std::unique_ptr<Patch>> patches;
    /// For each tile, its place in `patches` or -1.
    std::vector<int> local_index;

    /// @name Of all ranks
    /// @{
    double n_wet = 0;
    double dissipation = 0;
    double least_depth = 0;
    double greatest_depth = 0;
    /// The largest |f| or relaxation rate, whose inverse no time step may exceed.
    double fastest_turning = 0;
    /// The largest sqrt(g^aa): the inverse of the least spacing.
    double densest = 0;
    /// @}

  private:
    void make_patches();
    void find_extremes();
  };

  /// The memory that a run of @p problem needs beyond the program itself, on all ranks together.
  double estimate_bytes(const Problem &problem);
}
