#pragma once

#include <rswe/kernel/band.h>

/// @file
/// The vectorised passes of flooding. Like the sweep, they are compiled once for each instruction set and
/// precision.
namespace rswe::kernel
{
  /// What a look at the state finds at a node, as bits of a byte.
  namespace sign
  {
    enum : std::uint8_t
    {
      wet = 1,
      /// The flow is dry, supercritical or not smooth here or next door.
      rough = 2,
      /// The sweep has taken half of its depth in one step.
      drained = 4
    };
  }

  /// The part that a node plays in a step, as bits of a byte. Land has none, and nor has
  /// what lies beyond the mesh.
  namespace role
  {
    enum : std::uint8_t
    {
      active = 1,
      front = 2,
      /// It or a neighbour is wet, or may get water from outside. The faces of such nodes are open.
      near_water = 4,
      /// It has an open face, so a step can change it. Only a patch's own nodes know this.
      within_reach = 8
    };
  }

  /// The state of a patch between two steps, with its halo. The arrays of bytes have a
  /// further chunk on each side.
  struct FloodView
  {
    NodeView<const Real> state;
    NodeView<const Real> duals;
    NodeView<const std::uint8_t> roles;
    NodeView<std::uint8_t> signs;
    /// The state before the last step, or null.
    NodeView<const Real> earlier;
    NodeView<Real> peaks;
    NodeView<float> dissipation;
    double dissipation_strength = 0;
    double dry_depth = 0;
    double flood_depth = 0;
    /// Shallower water is rough, since only fronts let the wind fade.
    double least_smooth_depth = 0;
    double time = 0;
  };

  struct FloodSurvey
  {
    double wave_rate = 0;
    double largest_elevation = 0;
    double n_wet = 0;
    bool is_finite = true;
    bool has_drained = false;
  };

  struct FrontFunctions
  {
    /// Sets the signs of the nodes that the last step may have changed.
    FloodSurvey (*find_signs)(const PatchView &patch, const FloodView &flood, void *scratch);
    void (*record_peaks)(const PatchView &patch, const FloodView &flood);
    /// Sets the coefficients that state::set_dissipation() describes, and zero where a stencil meets a front.
    void (*set_dissipation)(const PatchView &patch, const FloodView &flood, void *scratch);

    /// Sets the normals, the lengths and the kinds of a new band.
    void (*open_band)(const PatchView &patch, const BandView &band);
    /// Takes back what a band has written into the arrays of the patch.
    void (*close_band)(const PatchView &patch, const BandView &band);
    /// Finds the columns, the fluxes, and what each front withholds.
    void (*find_fluxes)(const PatchView &patch, const BandView &band, const FrontStage &stage);
    /// Updates the fronts, and writes the terms of the margins. The halo of `withheld` must be up to date.
    FrontTotals (*advance)(const PatchView &patch, const BandView &band, const FrontStage &stage);
  };

  /// @p instruction_set is an index into instruction_sets().
  const FrontFunctions &front_functions(std::size_t instruction_set, Precision precision);
}
