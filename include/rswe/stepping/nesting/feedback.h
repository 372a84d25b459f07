#pragma once

#include <rswe/stepping/nesting/overlap.h>

#include <set>

namespace rswe::stepping
{
  /**
   * Gives a child's solution back to the parent's nodes that lie more than three of their spacings inside it.
   *
   * Such a *target* takes means over the child's wet nodes in a box of its own size:
   *
   *   eta = <h eta> / <h>          u = <h u> / max(<h>, the parent's depth)
   *
   * A mean is only of second order. So where a formula's bed is smooth on the parent's scale, and the child
   * has neither land nor fronts nearby, the target takes the child's value by interpolation instead.
   *
   * A tracer takes <h c> / <h>, and goes from there towards the interpolated value by at most a tenth of its
   * distance from the nearer end of the range. So a plume that the parent cannot resolve keeps its content.
   *
   * Neither way conserves volume, energy or tracers, and the budgets note what they add. All members are
   * collective.
   */
  class Feedback
  {
  public:
    Feedback(const grid::Grid &parent, const grid::Grid &child, const std::vector<CoveredNode> &covered);

    void apply(const state::GridState &child, state::GridState &parent);

  private:
    /// What is summed for a target, with the weights of the box and with those of the interpolation.
    enum Term : std::size_t
    {
      wet_share,
      depth,
      depth_elevation,
      transport,
      n_box_terms = transport + 3,
      smooth_nodes = n_box_terms,
      elevation,
      velocity,
      n_terms = velocity + 3
    };

    /// A sum in two parts, each of which is a whole multiple of a fixed small number. Adding to them is
    /// exact, so the result does not depend on the order in which patches and ranks do so.
    struct ExactSum
    {
      void add(double value);
      void add(const ExactSum &other);
      double value() const { return coarse + fine; }

      double coarse = 0;
      double fine = 0;
    };

    /// A target as its owner tells it to the ranks that have the child's nodes around it.
    struct Request
    {
      int owner;
      int target;
      int block;
      Vec2 index;
      Vec2 refinement;
    };

    /// Weights for a rectangle of a patch's nodes, as a product of two lists in `weights`.
    struct Window
    {
      Box nodes;
      std::size_t first_weight;
    };

    /// What one patch of the child adds to one target. The window of the interpolation may be empty.
    struct Part
    {
      int owner;
      int target;
      Window box;
      Window stencil;
    };

    template <std::size_t size>
    using Sums = std::array<ExactSum, size>;

    /// What is summed for a tracer, whose range is scaled to run from 0 to 1.
    enum TracerTerm : std::size_t
    {
      content,
      concentration,
      n_tracer_terms
    };

    struct OfPatch
    {
      std::vector<Part> parts;
      std::vector<double> weights;
    };

    /// The weights along one direction, by the block's indices of their nodes.
    using Weights = std::vector<std::pair<int, double>>;
    std::array<Weights, 2> box_of(const Request &request) const;
    std::array<Weights, 2> stencil_of(const Request &request) const;
    /// The child's tiles that have any of the request's nodes.
    std::set<int> tiles_of(const Request &request) const;
    void add_part(const Request &request, std::size_t patch);

    /// Adds `terms_at(i, j, weight)` of the wet nodes in a window to the @p sums.
    template <typename TermsAt>
    static void sum_window(const state::PatchState &water, const OfPatch &own, const Window &window,
                           ExactSum *sums, const TermsAt &terms_at);
    /// For each target, the total of `sum_part(water, own, part)` over the parts on all ranks.
    template <std::size_t size, typename SumPart>
    std::vector<Sums<size>> sum_parts(const state::GridState &child, const SumPart &sum_part) const;

    static Sums<n_terms> sum_flow(const state::PatchState &water, const OfPatch &own, const Part &part);
    /// Whether all nodes of the interpolation are smooth water.
    bool can_interpolate(const CoveredNode &target, const Sums<n_terms> &sums) const;
    /// Returns the new state of a target, unless it is to be left alone.
    std::optional<equations::Unknowns<double>>
    restricted(const CoveredNode &target, const Sums<n_terms> &sums, const state::PatchState &water) const;

    /// A target that has taken the child's flow, and the depth H + eta that it had before.
    struct Changed
    {
      std::size_t target;
      double earlier_depth;
    };

    /// Gives the @p changed targets the child's tracer, and returns what that adds to its content on this
    /// rank.
    double apply_tracer(std::size_t tracer, const std::vector<Sums<n_terms>> &of_flow,
                        const std::vector<Changed> &changed, const state::GridState &child,
                        state::GridState &parent) const;

    const grid::Grid &child_grid;
    /// How many nodes the interpolation has each way. Zero if it is not used.
    int stencil_width;
    std::vector<CoveredNode> targets;
    std::vector<OfPatch> patches;
  };
}
