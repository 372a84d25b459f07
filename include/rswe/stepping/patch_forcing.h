#pragma once

#include <rswe/stepping/forcing_term.h>

namespace rswe::stepping
{
  /// The forcings of a problem as arrays on one patch.
  class PatchForcing : public ForcingArrays
  {
  public:
    explicit PatchForcing(const grid::Patch &patch);

    /// Brings the arrays to @p time. Given each node's kernel::role, it leaves out the
    /// weather away from the water.
    void update(double time, const NodeView<const std::uint8_t> &roles = {});

    /// The same for the forcings that can bring water, and no others.
    void update_water(double time, const NodeView<const std::uint8_t> &roles);

    /// As PatchTerms::set_step().
    void set_step(const double length) { step = length; }
    bool is_steady() const { return unsteady_terms.empty(); }

    /// Where the rates are the same at all nodes, one row stands for all.
    NodeView<const Real> damping;
    bool has_nonlinear_drag = false;
    bool has_manning_drag = false;
    double largest_relaxation = 0;
    /// With flooding, the patch's own nodes on which a forcing::Inflow may start to pour at any time.
    std::vector<std::array<int, 2>> under_inflows;

    /// The water of one forcing that gives some tracer a concentration of its own.
    struct Pouring
    {
      /// Its index in Problem::forcings.
      std::size_t forcing;
      /// These may lie in the halo.
      std::vector<std::array<int, 2>> nodes;
      /// Its part of source::mass at each.
      std::vector<double> rises;
    };
    std::vector<Pouring> pourings;

  private:
    void add_term(const Field<Source> &field, const std::vector<mesh::NodeGeometry> &nodes);
    /// Lists the term among the `pourings` if a tracer needs that.
    void list_pouring(ForcingTerm &term, const Field<Source> &field);
    void set_up_damping(const std::vector<mesh::NodeGeometry> &nodes);
    /// Leaves only the steady terms in the @p array.
    void restore(Member array);

    const grid::Patch &patch;
    NodeArray<Real> damping_rates;
    std::vector<ForcingTerm> unsteady_terms;
    /// The sums of the steady terms, when there are unsteady ones as well.
    ForcingArrays steady;
    double step = 0;
  };
}
