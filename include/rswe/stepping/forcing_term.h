#pragma once

#include <rswe/grid/patch.h>
#include <rswe/kernel/blend.h>
#include <rswe/stepping/time_piece.h>

namespace rswe::stepping
{
  /// The arrays to which the forcings of a patch add. One that none of them needs is null.
  struct ForcingArrays
  {
    NodeArray<Real> source;
    NodeArray<Real> potential;
    /// What the sponges of the thermal model draw the buoyancy towards.
    NodeArray<Real> pull;

    using Member = NodeArray<Real> ForcingArrays::*;
    static constexpr std::array<Member, 3> members = {&ForcingArrays::source, &ForcingArrays::potential,
                                                      &ForcingArrays::pull};
  };

  /**
   * One forcing at those nodes of a patch on which it acts. Where it is smooth in time, the term keeps its
   * values at the four knots of a TimePiece as floats, and a stage only blends them. A constant or a straight
   * line needs just two knots, and keeps a second float for each, which makes 14 digits.
   */
  class ForcingTerm
  {
  public:
    using Node = std::array<int, 2>;

    /// The @p field is a forcing, or the source of a manufactured flow. The @p geometry is of the outer box.
    ForcingTerm(const grid::Patch &patch, const Field<Source> &field,
                const std::vector<mesh::NodeGeometry> &geometry);

    /// Row by row, except for a river's. They may lie in the halo.
    const std::vector<Node> &nodes() const { return targets; }
    bool adds_to(ForcingArrays::Member array) const;
    bool has_mass() const { return has.mass; }

    /// From now on, its part of source::mass at each of its nodes is also written to @p values.
    void report_mass_to(double *values) { rises = values; }

    /// Decides whether the term is blended at @p time, in a @p step of that length, and prepares for that.
    void prepare(double time, double step);
    bool is_blended() const { return weights.has_value(); }

    /// Sets the term's components of the @p array, in all chunks that hold its nodes, to its values plus the
    /// @p base. That may be the array itself, or null for zero.
    void blend(ForcingArrays::Member array, const ForcingArrays &base, ForcingArrays &arrays) const;

    /// Evaluates the forcing and adds it. Given each node's kernel::role, it leaves out the weather away from
    /// the water.
    void add(double time, const NodeView<const std::uint8_t> &roles, ForcingArrays &arrays) const;

  private:
    /// One component of one array, and the kernel::BlendTask's layers for it.
    struct Output
    {
      ForcingArrays::Member array;
      int component;
      std::vector<float> layers = {};
    };

    void find_targets(const std::vector<mesh::NodeGeometry> &geometry);
    void list_outputs();
    void list_chunks();
    void evaluate_knot(int k);
    /// Whether the later half of the layers holds what the floats of the earlier half have lost.
    bool keeps_rests() const { return 2 * piece.n_knots <= kernel::BlendTask::n_layers; }

    /// Calls `put = visit(n)` for the targets from @p begin to before @p end, and `put(array, component,
    /// value)` for each of the `outputs` in turn.
    template <typename Visit>
    void evaluate(double time, std::size_t begin, std::size_t end, const Visit &visit) const;
    template <typename Scalar>
    void add_range(double time, std::size_t begin, std::size_t end, ForcingArrays &arrays) const;
    void find_contrasts(double time, std::size_t first, std::size_t count, double *contrasts) const;

    const grid::Patch &patch;
    const Field<Source> &field;
    /// What the forcing can have.
    struct
    {
      bool mass, acceleration, stress, potential, pull;
    } has = {};
    bool matters_on_dry_ground = true;

    std::vector<Node> targets;
    /// At each target, if the forcing has vectors.
    std::vector<mesh::Basis> bases;
    std::unique_ptr<Sampler<Source>> sampler;
    /// @name For a sponge of the thermal model: its rate at each target, and the buoyancy if that is not g
    /// @{
    std::vector<double> rates;
    std::unique_ptr<Sampler<double>> buoyancy;
    /// @}
    double *rises = nullptr;

    std::vector<Output> outputs;
    /// They are listed when the term is first blended.
    std::vector<kernel::BlendTask::Chunk> chunks;
    Smoothness smoothness = Smoothness::unknown();
    /// That for which the layers hold.
    TimePiece piece;
    /// Of the layers at the time that was prepared for.
    std::optional<std::array<double, kernel::BlendTask::n_layers>> weights;
  };
}
