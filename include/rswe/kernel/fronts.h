#pragma once

#include <rswe/equations/front_flux.h>
#include <rswe/kernel/patch_view.h>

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

  struct Face
  {
    /// The numbers of the four nodes around it. Where one is missing, its neighbour stands for it.
    int line[4];
    equations::Vector<double> normal;
    /// |A|.
    double length;
    equations::FacePlace<double> place;
  };

  /// A list of faces, whose length is a multiple of a chunk.
  struct FaceTask
  {
    int n_faces;
    const Face *faces;
    const equations::Column<double> *nodes;
    /// For each face, four heights that are added to the surface and the bed of its nodes. It may be null.
    const double *lifts;
    /// The results, times the faces' lengths.
    equations::FaceFlux<double> *fluxes;
    double gravity;
    double dry_depth;
  };

  /// The numbers that a list of fronts keeps for each, after those of the namespace geometry.
  namespace front
  {
    enum : int
    {
      area = geometry::count,
      damping,
      state = damping + damping::count,
      /// The state at the start of the step.
      start = state + unknown::count,
      /// h_t and h u_t from the faces.
      rates = start + unknown::count,
      /// A source's mass and acceleration.
      sources = rates + unknown::count,
      count = sources + unknown::count
    };
  }

  /// A stage of a list of fronts, which is row 0 of an array.
  struct FrontTask
  {
    int n_fronts;
    NodeView<Real> fronts;
    /// The length of the Euler step, and the weight of the start in the mean that follows.
    double delta;
    double weight_of_start;
    double gravity;
    double dry_depth;
  };

  /// What the forcing has added in the Euler step, and what the whole stage has added to the energy.
  struct FrontTotals
  {
    double added_volume = 0;
    double added_energy = 0;
    double energy_gain = 0;
  };

  struct FrontFunctions
  {
    /// Sets the signs of the nodes that the last step may have changed.
    FloodSurvey (*find_signs)(const PatchView &patch, const FloodView &flood, void *scratch);
    void (*record_peaks)(const PatchView &patch, const FloodView &flood);
    /// Sets the coefficients that state::set_dissipation() describes, and zero where a stencil meets a front.
    void (*set_dissipation)(const PatchView &patch, const FloodView &flood, void *scratch);
    void (*find_fluxes)(const FaceTask &task);
    FrontTotals (*advance)(const FrontTask &task);
  };

  /// @p instruction_set is an index into instruction_sets().
  const FrontFunctions &front_functions(std::size_t instruction_set, Precision precision);
}
