#pragma once

#include <rswe/kernel/patch_view.h>
#include <rswe/kernel/task.h>

/// @file
/// The vectorised passes that carry a tracer over the smooth water of a patch. Like the sweep, they are
/// compiled once for each instruction set and precision.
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
    NodeView<const Real> state;
    /// It is 1 at the nodes of smooth water.
    NodeView<const std::uint8_t> is_smooth;

    /// The concentration c is one component of these.
    NodeView<Real> values;
    int component = 0;

    double diffusivity = 0;
    /// It is null without diffusion.
    NodeView<Real> diffusion;
  };

  /// The range of c in the smooth water of a row.
  struct RowRange
  {
    double lowest;
    double highest;
  };

  /// A stage of one tracer.
  struct TracerTask : Coefficients, TracerView
  {
    /// It has one component.
    NodeView<Real> increment;
    /// The rate at which a source raises c, or null.
    NodeView<const Real> source;
    double decay = 0;
    /// The last stage of a step fills one for each row.
    RowRange *ranges = nullptr;
  };

  struct TracerResult
  {
    /// The rate at which sources and decay add to the integral of h c.
    double forcing = 0;
    /// The last stage sets this to false if a concentration is not finite, or a depth not positive.
    bool is_sound = true;
  };

  struct TracerFunctions
  {
    /// Fills TracerView::diffusion at the patch's own nodes.
    void (*find_diffusion)(const PatchView &patch, const TracerView &tracer, void *scratch);

    /**
     * @name A stage, which follows the sweep up the rows
     * It treats each node on an edge of the block as if that let its own flux through the edge. The stage
     * lives in the @p scratch, which no other pass may use until it is finished.
     */
    /// @{
    void (*start)(const PatchView &patch, const TracerTask &task, void *scratch);
    /// See Task::before_row.
    void (*before_row)(const PatchView &patch, int j, void *scratch);
    TracerResult (*finish)(const PatchView &patch, void *scratch);
    /// @}
  };

  /// @p instruction_set is an index into instruction_sets().
  const TracerFunctions &tracer_functions(std::size_t instruction_set, Precision precision);
}
