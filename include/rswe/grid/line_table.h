#pragma once

#include <rswe/base/node_array.h>
#include <rswe/grid/layout.h>
#include <rswe/sbp/paths.h>

namespace rswe::grid
{
  /// The weights and the rows of D along one direction of a tile.
  struct LineTable
  {
    /// Tiles that are alike along @p d get the same table, which then stays in the cache.
    static std::shared_ptr<const LineTable> of(const Problem &problem, const Tile &tile, int d);

    LineTable(const sbp::Derivative &derivative, int order, int first, int size, Precision precision);

    NodeArray<Real> weights;
    /// Component 0 is the entry of D at the offset -closure_reach.
    NodeArray<Real> coefficients;
    /// How many nodes each row of D reaches back and ahead.
    std::vector<std::array<int, 2>> stencil_lengths;
    /// The start and the end of the whole chunks without a closure.
    std::array<int, 2> central = {};
  };
}
