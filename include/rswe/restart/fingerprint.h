#pragma once

#include <rswe/grid/grid.h>

namespace rswe::restart
{
  /// Sums over the nodes that tell meshes, depths and rotations apart, but not machines or cuts.
  struct Fingerprint
  {
    /// How far an earthquake has lifted the bed at the node (i, j) of a patch.
    using Uplift = std::function<double(std::size_t patch, int i, int j)>;

    /// Collective. It is of the bed as that was before the @p uplift.
    explicit Fingerprint(const grid::Grid &grid, const Uplift &uplift = {});

    /// Collective. It is of the positions alone, and includes those on land.
    static Fingerprint of_mesh(const grid::Grid &grid);

    /// What differs from a stored fingerprint, or nothing.
    std::string difference(const std::vector<double> &stored) const;

    /// Whether the positions and the depths are the same. The order, the rotation and the precision may
    /// differ.
    bool has_same_bed(const std::vector<double> &stored) const;

    /// A grid in single precision adds one last number, the bytes of a float.
    std::vector<double> sums;

  private:
    explicit Fingerprint(const std::vector<long double> &totals_of_rank);
    bool differs_in(std::size_t part, const std::vector<double> &stored) const;
  };
}
