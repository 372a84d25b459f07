#pragma once

#include <rswe/state/budget.h>
#include <rswe/state/patch_state.h>
#include <rswe/stepping/boundary_data.h>

namespace rswe::stepping
{
  /// What a boundary condition adds to the tendency along one edge of a patch (the paper, section 5.3).
  class BoundaryTerm
  {
  public:
    BoundaryTerm(const Problem &problem, const grid::Edge &edge);

    /**
     * Writes the additions to the equations::Tendency into row 0 of @p penalties, and adds what crosses the
     * boundary to @p rates. The @p potential may be null. Nodes that the @p mask leaves out get zero.
     */
    template <typename Number>
    void penalize(double time, const NodeView<const Number> &state, const state::Mask &mask,
                  const NodeView<const Real> &potential, const NodeView<Number> &penalties,
                  state::Budget &rates) const;

    /// How many times faster than the waves the penalty acts on small changes to @p state; at least 1.
    double stiffness(const state::PatchState &state) const;

    /// The same at the start of a run, when the state may still be far from the data.
    double stiffness_against_data(const state::PatchState &state, double time) const;

    /// The water outside the node with the index @p along on the edge.
    const boundary::Trace<double> &data_at(int along, double time) const;
    /// The same for all nodes of the edge.
    const std::vector<boundary::Trace<double>> &data_at(const double time) const { return data.at(time); }

    /// As PatchTerms::set_step().
    void set_step(const double length) { data.set_step(length); }

    const grid::Edge &edge;

  private:
    /// penalize() for the nodes of the edge from @p first to before @p end.
    template <typename Number>
    void penalize_stretch(std::size_t first, std::size_t end, double time,
                          const NodeView<const Number> &state, const NodeView<const Real> &potential,
                          const NodeView<Number> &penalties, state::Budget &rates) const;

    /// penalize() in the thermal model.
    template <typename Number>
    void penalize_thermal(double time, const NodeView<const Number> &state,
                          const NodeView<const Real> &potential, const NodeView<Number> &penalties,
                          state::Budget &rates) const;

    double stiffness_of(const boundary::Trace<double> &inner, const boundary::Trace<double> &outer) const;

    const Problem &problem;
    BoundaryData data;
    double stiffness_at_rest = 1;
  };

  /// The energy that enters a metre of boundary in a second: the flux of the equations and
  /// the work of the penalty.
  double energy_inflow(const Context &context, const Vec2 &normal, const boundary::Trace<double> &inner,
                       const boundary::Penalty<double> &penalty);
}
