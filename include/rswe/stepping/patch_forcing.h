#pragma once

#include <rswe/grid/patch.h>

namespace rswe::forcing
{
  class River;
}

namespace rswe::stepping
{
  /// The forcings of a problem as arrays on one patch. An array that no forcing needs there is null.
  class PatchForcing
  {
  public:
    explicit PatchForcing(const grid::Patch &patch);

    /// Brings the arrays to @p time. Given each node's kernel::role, it leaves out the
    /// weather away from the water.
    void update(double time, const NodeView<const std::uint8_t> &roles = {});
    bool is_steady() const { return unsteady_terms.empty(); }

    NodeArray<Real> source;
    NodeArray<Real> potential;
    /// What the sponges of the thermal model draw the buoyancy towards.
    NodeArray<Real> pull;
    /// Where the rates are the same at all nodes, one row stands for all.
    NodeView<const Real> damping;
    bool has_nonlinear_drag = false;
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
    struct Target
    {
      int i;
      int j;

      mesh::Basis basis;
    };

    struct Term
    {
      forcing::Interface::Parts parts;
      std::unique_ptr<Sampler<Source>> sampler;
      std::vector<Target> targets;
      bool matters_on_dry_ground = true;
      /// Its index in `pourings`, if it is one.
      std::optional<std::size_t> pouring = {};
      /// @name For a sponge of the thermal model: its rate at each target, and the buoyancy if that is not g
      /// @{
      std::vector<double> rates = {};
      std::unique_ptr<Sampler<double>> buoyancy = nullptr;
      /// @}
    };

    void add_term(const Field<Source> &field, const forcing::Interface *forcing,
                  const std::vector<mesh::NodeGeometry> &nodes);
    void add_river(const forcing::River &river);
    /// Takes up a term that has its targets and its sampler.
    void adopt(Term term, const Field<Source> &field);
    /// Lists the term among the `pourings` if a tracer needs that.
    void list_pouring(Term &term, const Field<Source> &field);
    void set_up_damping(const std::vector<mesh::NodeGeometry> &nodes);
    /// Adds the term at its targets from @p begin to before @p end.
    void accumulate(const Term &term, double time, std::size_t begin, std::size_t end);
    /// Adds to the `pull` at @p count targets from @p first on, where the term has the @p values.
    void accumulate_pull(const Term &term, double time, std::size_t first, std::size_t count,
                         const Source *values);

    const grid::Patch &patch;
    NodeArray<Real> damping_rates;
    std::vector<Term> unsteady_terms;
    /// The sums of the steady terms, when there are unsteady ones as well.
    NodeArray<Real> steady_source;
    NodeArray<Real> steady_potential;
    NodeArray<Real> steady_pull;
  };
}
