#pragma once

#include <rswe/kernel/task.h>
#include <rswe/state/patch_state.h>

namespace rswe::stepping
{
  /// What a patch knows of the nodes of other blocks that lie on its interfaces, each as row 0 of an array.
  struct TwinLines
  {
    /// Their entries of state::Array::carried.
    std::array<NodeView<const Real>, mesh::n_sides> values;
    std::array<NodeView<const double>, mesh::n_sides> jacobians;
    /// Their kernel::diffusion::psi_q and psi_r. These are null without diffusion.
    std::array<NodeView<const Real>, mesh::n_sides> diffusion;
  };

  /// Reads one tracer's concentration at single nodes, of this patch and beyond its interfaces.
  struct Concentrations
  {
    double at(const int i, const int j) const { return water.array(state::Array::carried)(tracer, i, j); }

    /// @name Of the other block's node that lies on node @p along of an interface
    /// @{
    double beyond(const int side, const int along) const { return twins.values[side](tracer, along, 0); }

    double depth_beyond(const int side, const int along) const
    {
      return lines.beyond[side](trace::rest_depth, along, 0) + lines.beyond[side](trace::elevation, along, 0);
    }

    /// Whether the sweep couples the two nodes.
    bool is_joined(const int side, const int along) const
    {
      const NodeView<const float> joined = water.mask.joined(side);
      return lines.beyond[side](trace::rest_depth, along, 0) != trace::land &&
             (!joined || joined(0, along, 0) > 0);
    }
    /// @}

    const state::PatchState &water;
    const kernel::SideLines<Real> &lines;
    const TwinLines &twins;
    int tracer;
  };
}
