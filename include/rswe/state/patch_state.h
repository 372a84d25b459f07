#pragma once

#include <rswe/state/mask.h>
#include <rswe/state/variable.h>

#include <algorithm>

namespace rswe::state
{
  /// All that changes on one patch.
  class PatchState
  {
  public:
    /// Starts from the problem's initial state, in the halo too.
    PatchState(const grid::Patch &patch, const std::vector<Variable> &variables, double dry_depth);

    /// Makes the present state the one that the peaks start from.
    void start_peaks();

    /// The view is null if no variable lies in that array.
    NodeView<Real> array(const Array which) { return storage(which).view(); }
    NodeView<const Real> array(const Array which) const { return arrays[static_cast<int>(which)].view(); }
    NodeArray<Real> &storage(const Array which) { return arrays[static_cast<int>(which)]; }
    const NodeArray<Real> &storage(const Array which) const { return arrays[static_cast<int>(which)]; }

    /// The three that all models have.
    equations::Unknowns<double> unknowns(const int i, const int j) const
    {
      const NodeView<const Real> swept = array(Array::swept);
      return {swept(unknown::eta, i, j), {swept(unknown::u_q, i, j), swept(unknown::u_r, i, j)}};
    }

    double elevation(const int i, const int j) const { return unknowns(i, j).elevation; }

    double speed_squared(const int i, const int j) const
    {
      const equations::Pair<double> u = unknowns(i, j).u;
      return dot(u, patch.node(i, j).contravariant(u));
    }

    /// The depth that carries the flow: H + eta, or H in the linear model.
    double flow_depth(const int i, const int j) const
    {
      return patch.rest_depth(i, j) + (patch.problem.is_linear() ? 0 : elevation(i, j));
    }

    /// @name What the thermal model adds
    /// @{
    /// tau = sqrt(b / g) - 1, which is zero in the other models. The swept array holds h tau.
    double contrast(int i, int j) const;
    /// b in m/s^2, which is the gravity in the other models.
    double buoyancy(int i, int j) const;
    /// The node must have its elevation already. A later change of that alone would change the buoyancy.
    void set_buoyancy(int i, int j, double buoyancy);
    /// @}

    /// Of an active node.
    bool is_wet(const int i, const int j) const { return flow_depth(i, j) > dry_depth; }

    /// Takes all water from a node.
    void empty(int i, int j);

    /// The equations::wave_rates() of a node.
    equations::Pair<double> wave_rates(int i, int j) const;

    /// @name Where finer grids lie
    /// @{
    /// The share of a node's cell for which no finer grid stands.
    double own_share(const int i, const int j) const
    {
      return coverage ? std::max(1. - coverage(0, i, j), 0.) : 1;
    }
    /// Whether a finer grid covers all cells around the node, so that pictures leave them out.
    bool is_hidden(const int i, const int j) const { return coverage && coverage(1, i, j) > 0; }
    void cover(int i, int j, double share, bool hides);
    /// @}

    const grid::Patch &patch;
    /// It is zero without flooding.
    const double dry_depth;
    Mask mask;
    /// The coefficients of the dissipation, for the stencil that starts at each node. It is
    /// null without dissipation.
    NodeArray<float> dissipation;
    /// What fronts add to the tendency of the nodes beside them. It is null without flooding.
    NodeArray<Real> from_fronts;

  private:
    void set_initial_state();
    void set_initial_buoyancy(const std::vector<mesh::NodeGeometry> &nodes);
    /// The initial state of the active nodes, in the order of Box::index() and with the halo.
    std::vector<State> initial_values(const std::vector<mesh::NodeGeometry> &nodes) const;

    std::array<NodeArray<Real>, 3> arrays;
    /// The covered share and whether the node is hidden. It is null if nothing is covered.
    NodeArray<double> coverage;
  };
}
