#pragma once

#include <rswe/grid/grid.h>
#include <rswe/stepping/tracers/concentrations.h>
#include <rswe/stepping/tracers/tracer_data.h>

namespace rswe::stepping
{
  /**
   * A tracer at the smooth nodes on the boundaries and interfaces of one patch.
   *
   * The kernel lets each such node's own flux phi out, with its own concentration. The true outflow is that
   * less what the sweep's penalty gives back, and it carries the concentration of the side it comes from.
   */
  class EdgeTransport
  {
  public:
    /// The @p interfaces are the links from this patch to other blocks.
    EdgeTransport(const grid::Patch &patch, const std::vector<grid::Link> &interfaces);

    /// Completes the gradient in the kernel's @p diffusion: on an interface, c is the mean of both sides.
    void add_jumps(const Concentrations &c, const NodeView<Real> &diffusion) const;

    /// Before the kernel and the sweep: notes what they will overwrite, and takes care of @p diffusion,
    /// which may be null. That has the mean flux of both sides on an interface, and none on a boundary.
    void read(const Concentrations &c, const TracerData &data, const NodeView<const Real> &diffusion,
              TracerLedger &ledger);

    /// After the sweep, with its @p penalties for each side.
    void finish(const NodeView<Real> *penalties, TracerLedger &ledger) const;

  private:
    struct Crossing
    {
      int i;
      int j;
      int side;
      /// The outward phi.
      double own_flux;
      double own_value;
      double value_beyond;
    };

    /// Calls `visit(side, along, i, j)` for the smooth nodes on the edges of the block.
    template <typename Visit>
    void for_each_node(const state::Mask &mask, const Visit &visit) const;

    /// The weight of node (i, j) along direction @p d.
    double weight(int d, int i, int j) const;

    const grid::Patch &patch;
    /// For each node of an interface, the side of the other block on which it lies.
    std::array<std::vector<int>, mesh::n_sides> sides_beyond;
    std::vector<Crossing> crossings;
  };
}
