#pragma once

#include <rswe/base/precision.h>

/// @file
/// Which form of the derivative a node needs: the central stencil, a closure, or one that land cuts short.

namespace rswe
{
  /// The norm weight w of each node of a line, and its inverse. Both are zero beyond the patch.
  namespace weights
  {
    enum : int
    {
      weight,
      inverse,
      count
    };
  }

  /// What a node near land knows of it.
  namespace coast
  {
    enum : int
    {
      /// Component `clearance + side` counts the nodes of water that follow without a gap towards that side.
      /// It is -1 for a node that is not water itself.
      clearance,
      /// The shares of a slope that the gradient returns along q and r, which forces must take too.
      share_q = clearance + 4,
      share_r,
      count
    };
  }

  /// The kernel's scratch rows hold this many nodes, so no patch may be wider. A row has the same bytes in
  /// either precision, and neither longer nor shorter ones are faster.
  [[gnu::always_inline]] constexpr int widest_patch(const Precision precision)
  {
    return 64 * chunk_of(precision);
  }

  /// The code that updates a chunk of nodes. The first serves most nodes, and is the fastest.
  enum class Path : int
  {
    /// Central stencils.
    open,
    /// Near an edge of the block along q.
    q_closure,
    /// Near an edge along r, and perhaps along q too.
    closures,
    /// Near land.
    coast,
    /// Near both land and an edge.
    general,
    /// Nothing is updated.
    land,
    /// Nor is there water in the rows whose fluxes the sweep forms while it passes this one.
    inland,
    /// Still water that keeps its values. The stencils of swept chunks reach it, so its fluxes are formed.
    held,
    /// Still water or land that no such stencil reaches.
    skipped
  };

  [[gnu::always_inline]] constexpr bool has_water(const Path path)
  {
    return path < Path::land;
  }
  [[gnu::always_inline]] constexpr bool is_near_land(const Path path)
  {
    return path == Path::coast || path == Path::general;
  }

  /// The nodes from `begin` to `end` of one row: neighbouring chunks that take the same path.
  struct Strip
  {
    int begin;
    int end;
    Path path;
  };
}
