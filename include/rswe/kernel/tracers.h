#pragma once

#include <rswe/kernel/patch_view.h>
#include <rswe/kernel/task.h>

/// @file
/// The vectorised passes that carry a tracer over the smooth water of a patch. Like the sweep, they are
/// compiled once for each instruction set.
#include <cstdint>

namespace rswe::kernel
{
  /// What diffusion keeps for each node.
  namespace diffusion
  {
    enum : int
    {
      /// psi^a = conductance g^ab D_b c, which is the flux against the direction a.
      psi_q,
      psi_r,
      /// The diffusivity times J h.
      conductance,
      count
    };
  }

  /// One tracer on one patch, and the water that carries it. The arrays have their halos.
  struct TracerView
  {
    NodeView<const double> state;
    /// It is 1 at the nodes of smooth water.
    NodeView<const std::uint8_t> is_smooth;

    /// Between steps this holds the concentration c. The first stage replaces that by the *content* J h c at
    /// the smooth nodes, since the content is what a time method conserves.
    NodeView<double> values;
    int component = 0;
    bool holds_content = false;

    double diffusivity = 0;
    /// It is null without diffusion.
    NodeView<double> diffusion;
  };

  /// A stage of one tracer.
  struct TracerTask : Coefficients, TracerView
  {
    /// It has one component.
    NodeView<double> increment;
    /// The rate at which a source raises c, or null.
    NodeView<const double> source;
    double decay = 0;
  };

  /// The range of c in the smooth water of a row.
  struct RowRange
  {
    double lowest;
    double highest;
  };

  struct TracerFunctions
  {
    /// Fills TracerView::diffusion at the patch's own nodes.
    void (*find_diffusion)(const PatchView &patch, const TracerView &tracer, double *scratch);

    /// Takes a stage, as if each node on an edge of the block let its own flux through that. Returns the rate
    /// at which sources and decay add to the integral of h c.
    double (*advance)(const PatchView &patch, const TracerTask &task, double *scratch);

    /// Turns contents back into concentrations, and writes the range of each row. Returns false if one is
    /// not finite, or a depth not positive.
    bool (*finish)(const PatchView &patch, const TracerView &tracer, RowRange *ranges);
  };

  /// @p instruction_set is an index into instruction_sets().
  const TracerFunctions &tracer_functions(std::size_t instruction_set);
}
