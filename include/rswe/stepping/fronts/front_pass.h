#pragma once

#include <rswe/kernel/task.h>
#include <rswe/stepping/fronts/front_mesh.h>
#include <rswe/stepping/patch_terms.h>

namespace rswe::stepping
{
  /**
   * One stage of the fronts of a patch. It comes before the sweep, in two halves, between which the patches
   * exchange their `withheld`.
   */
  class FrontPass
  {
  public:
    FrontPass(state::PatchState &state, const PatchTerms &terms, const FrontMarks &marks,
              double wind_fade_depth);

    /// Follows roles that have changed.
    void rebuild(const FrontMarks::Twins &roles_of_twins);

    struct Stage
    {
      double time;
      /// The length of its Euler step, and the weight of the step's start in the mean that follows.
      double delta;
      double weight_of_start;
      bool starts_step;
    };

    /// Finds the fluxes of all faces, and holds back what would take more from a front than it has.
    void find_fluxes(const Stage &stage, const kernel::SideLines<Real> &lines);

    /// Updates the fronts, and leaves the terms of the margins for the sweep. Returns
    /// the rates of the budget.
    state::Budget apply(const Stage &stage,
                        const std::array<NodeView<const double>, mesh::n_sides> &withheld_by_twins);

    /// Holds back what the fronts of other patches withhold. apply() starts with this.
    void limit_inflow(const std::array<NodeView<const double>, mesh::n_sides> &withheld_by_twins);

    /// The volume that these fluxes take out through a side of a node's cell in a second.
    double outflow(int i, int j, int side) const;

    /// The share of its outflow that each node holds back. It is kept only where another patch needs it.
    NodeArray<double> withheld;

    /// What the fronts' own energy has gained since the step started.
    double energy_gain = 0;

    const FrontMesh &lists() const { return mesh; }

    /// @name What the last stage started from, by the numbers of those lists
    /// @{
    const equations::Column<double> &column(const int node) const { return columns[node]; }
    double flux_through_face(const int face) const { return fluxes[face].mass; }
    double flux_through_opening(const std::size_t opening) const { return fluxes_of_openings[opening].mass; }
    /// @}

  private:
    using Vector = FrontMesh::Vector;
    using Flux = equations::FaceFlux<double>;

    /// What the faces of a cell add: V h_t, and V h u_t.
    struct Gain
    {
      double mass;
      Vector momentum;
    };

    /// @name find_fluxes()
    /// @{
    void read_nodes(const kernel::SideLines<Real> &lines);
    void find_lifts();
    Flux flux_of_opening(const FrontMesh::OuterSide &outer, double time) const;
    void limit_outflow(double delta);
    /// @}

    /// @name apply()
    /// @{
    void sum_faces();
    void add_outer_sides(state::Budget &rates);
    double work_of_lifts() const;
    double force_margins();
    double finish_margins();
    void advance_fronts(const Stage &stage, state::Budget &rates);
    /// @}

    void copy_constants();
    double potential(int node) const;
    /// The equations::apparent_rise() from a node to the next along direction @p d.
    double rise_by_forces(int from, int to, int d) const;
    /// G, without a potential.
    double bernoulli(int node) const;

    state::PatchState &state;
    const grid::Patch &patch;
    const PatchTerms &terms;
    const FrontMarks::Bytes &roles;
    const kernel::FrontFunctions &functions;
    double gravity;
    double wind_fade_depth;
    /// A sponge's acceleration balances its damping node by node, so with one none goes through the faces.
    bool faces_take_accelerations = true;

    FrontMesh mesh;
    /// The kernel's list of the fronts, and how many it has room for.
    NodeArray<Real> fronts;
    int capacity = 0;

    /// @name These run parallel to the lists of the mesh
    /// @{
    std::vector<equations::Column<double>> columns;
    std::vector<Flux> fluxes;
    std::vector<Flux> fluxes_of_openings;
    std::vector<double> outflows;
    std::vector<Gain> gains;
    /// The *lifts* of a face are the heights by which forcing seems to raise the bed under each of its four
    /// nodes. Both lists are empty without forcing.
    std::vector<double> lifts;
    std::vector<double> rises_by_forces;
    /// @}
  };
}
