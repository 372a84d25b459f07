#pragma once

#include <rswe/base/node_view.h>
#include <rswe/equations/components.h>
#include <rswe/equations/systems.h>
#include <rswe/sbp/paths.h>

/**
 * The traversal of memory. A *sweep* goes once over the rows of a patch, and takes one stage of a time step
 * on the way. What it computes at a node is in the namespace equations.
 *
 * The kernel's headers hold plain data only. Its sources are compiled once for each instruction set and
 * precision, and must share no inline code with the rest of the program.
 */
namespace rswe::kernel
{
  /// All that a sweep only reads. The sides are numbered q = 0, q = 1, r = 0, r = 1, and a line along
  /// one is row 0 of an array.
  struct PatchView
  {
    int order = 0;
    equations::Kind system = equations::Kind::nonlinear;
    equations::Constants constants = {};
    /// It is 1 for upwind interfaces, and 0 for conservative ones.
    double upwinding = 0;
    double arrival_threshold = 0;
    /// The peaks count the time from this one.
    double origin_of_arrivals = 0;

    int size[2] = {};
    /// A side without a halo lies on an edge of the block: a boundary or an interface.
    bool has_halo[4] = {};
    NodeView<const Real> geometry;

    /// The weights of the nodes along q, and of those along r.
    NodeView<const Real> weights[2];
    /// Likewise the rows of D. Component 0 is the entry at the offset -closure_reach.
    NodeView<const Real> derivatives[2];
    /// The start and the end of the whole chunks in which D along q is central.
    int central_columns[2] = {};

    /// Row j has the strips from `first_strip[j]` to `first_strip[j + 1]`.
    const Strip *strips = nullptr;
    const int *first_strip = nullptr;

    /// @name These are null where they are not needed
    /// @{
    NodeView<const float> coast;
    NodeView<const Real> basis;
    NodeView<const float> dissipation;
    NodeView<const Real> source;
    NodeView<const Real> potential;
    NodeView<const Real> damping;
    NodeView<const Real> pull;
    /// What the faces of fronts add to (J eta_t, u_q,t, u_r,t) of the nodes beside them. No such
    /// node has the open path.
    NodeView<const Real> from_fronts;
    /// The side_geometry of each side that is an interface.
    NodeView<const Real> interfaces[4];
    /// For such a side of a patch with a coast: 1 at the nodes that take the interface's penalty, and else 0.
    NodeView<const float> joined[4];
    /// @}

    bool has_nonlinear_drag = false;
    bool has_manning_drag = false;
    bool has_relaxation = false;
  };
}
