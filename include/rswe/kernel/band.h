#pragma once

#include <rswe/kernel/patch_view.h>

#include <cstdint>

/**
 * @file
 * The *band* of a patch is the list of its chunks that lie near fronts, row by row. Its arrays have one long
 * row, in which those chunks follow each other, and a node's index there is its *place*. So neighbours along
 * q are neighbours in the band too, and the passes over fronts work on whole packs.
 */
namespace rswe::kernel
{
  /// A chunk of the band. It may lie in the halo.
  struct BandChunk
  {
    /// Its first node in the patch.
    int first = 0;
    int j = 0;
    /// The places at which the chunks of the rows j - 1 and j + 1 start. They are 0 if the band lacks those.
    int below = 0;
    int above = 0;
    /// Whether a wall, an opening or an interface gives it any band_outer terms.
    bool has_outer_faces = false;
  };

  /// An equations::Column.
  namespace band_column
  {
    enum : int
    {
      elevation,
      depth,
      u,
      count = u + 3
    };
  }

  /// The face between a node and the next along one direction.
  namespace band_face
  {
    enum : int
    {
      /// An open face with a front on either side has its unit normal here, and its |A| as the `length`. A
      /// face between smooth nodes has half of the area vector of the rerouted pairs, and no length.
      normal,
      length = normal + 3,
      /// The equations::FaceFlux times the length, before anything is withheld.
      mass,
      carried,
      push = carried + 3,
      count = push + 2
    };
  }

  namespace band_cell
  {
    enum : int
    {
      /// It is `is_front`, `is_margin`, or zero for any other node.
      kind,
      /// The unknowns at the start of the step.
      start,
      count = start + unknown::count
    };
    constexpr int is_front = 1, is_margin = -1;
  }

  /// What the faces on land and on the edges of the block give a cell.
  namespace band_outer
  {
    enum : int
    {
      outflow,
      /// V h_t and V h u_t.
      mass,
      momentum,
      count = momentum + 3
    };
  }

  /// The forcing at a node, and for each direction the heights by which it seems to raise the next node's
  /// bed.
  namespace band_forcing
  {
    enum : int
    {
      potential,
      stress,
      acceleration = stress + 2,
      rise_by_forces = acceleration + 2,
      /// That and the rise by the potential.
      lift = rise_by_forces + 2,
      count = lift + 2
    };
  }

  /// The sbp::FaceRule of the face after each node of a line. All of it is zero where the patch has no face.
  namespace face_rule
  {
    enum : int
    {
      /// An equations::FacePlace.
      position,
      borrows_slope,
      /// The Q_ij of the pairs follow, ordered by their first node from 0 down, and then by their last.
      pairs = borrows_slope + 2
    };

    /// No pair is longer than @p reach.
    [[gnu::always_inline]] constexpr int component_of_pair(const int first, const int last, const int reach)
    {
      return pairs - first * reach - first * (first + 1) / 2 + last - 1;
    }
    [[gnu::always_inline]] constexpr int count(const int reach)
    {
      return pairs + reach * (reach + 1) / 2;
    }
  }

  struct BandView
  {
    /// Chunk n starts at the place n times the length of a chunk. The first and the last stand for no nodes.
    const BandChunk *chunks = nullptr;
    int n_chunks = 0;

    /// @name By place
    /// @{
    NodeView<Real> columns;
    NodeView<Real> faces[2];
    NodeView<Real> cells;
    NodeView<Real> outer;
    /// It is null without sources and potentials.
    NodeView<Real> forcing;
    /// @}

    /// @name On the patch
    /// @{
    NodeView<const Real> rules[2];
    NodeView<const std::uint8_t> roles;
    NodeView<const Real> duals;
    NodeView<Real> state;
    /// The share of its outflow that each node holds back. It has a further chunk and row on each side.
    NodeView<Real> withheld;
    /// See PatchView.
    NodeView<Real> from_fronts;
    /// @}

    double dry_depth = 0;
    double wind_fade_depth = 0;
    /// A sponge's acceleration balances its damping node by node, so with one none goes through the faces.
    bool faces_take_accelerations = true;
    /// Whether the tangents differ from node to node, anywhere on the grid.
    bool is_curved = true;
  };

  struct FrontStage
  {
    double time;
    /// The length of its Euler step, and the weight of the step's start in the mean that follows.
    double delta;
    double weight_of_start;
    bool starts_step;
  };

  struct FrontTotals
  {
    /// @name Rates
    /// @{
    double volume_forcing = 0;
    double energy_forcing = 0;
    /// That at which the terms of the margins change the energy.
    double energy_of_margins = 0;
    /// @}
    /// What the whole stage has added to the energy of the fronts.
    double energy_gain = 0;
  };
}
