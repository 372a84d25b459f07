#pragma once

#include <rswe/state/grid_state.h>
#include <rswe/stepping/patch_terms.h>
#include <rswe/stepping/still/chunk_set.h>

namespace rswe::stepping
{
  /**
   * Finds the *stirred* chunks of a patch: those whose water is further from rest than the tolerance, and
   * those on which a forcing or the data of a boundary may act. A node is at rest if none of
   *
   *   |eta - level|          |u| sqrt(h / g)          |h tau|
   *
   * exceeds the tolerance. The second is the height of a wave with that velocity, and the third the height
   * whose pressure equals that of the thermal model's contrast. With flooding, the bed takes the place of the
   * level where it is higher.
   */
  class Stirring
  {
  public:
    /// The @p level is that of the sea at rest.
    Stirring(const state::PatchState &water, const PatchTerms &terms, double level);

    struct Found
    {
      ChunkSet stirred;
      /// The others in which any water has a velocity at all.
      ChunkSet moving;
    };

    /// Those of the step from @p start to @p end. Only the @p suspects can have left their rest.
    Found find(const ChunkSet &suspects, double start, double end) const;

  private:
    void add_forced_chunks();
    void add_driven_boundaries(double time, ChunkSet &stirred) const;

    /// @name For the chunk that starts at the column @p first, in arrays that hold such a Value
    /// @{
    template <typename Value>
    bool is_at_rest(int first, int j) const;
    template <typename Value>
    bool is_moving(int first, int j) const;
    /// @}

    const state::PatchState &water;
    const grid::Patch &patch;
    const PatchTerms &terms;
    const double level;
    const double tolerance;
    /// These are stirred at all times.
    ChunkSet forced;
  };

  /// Collective. The level that most of the water has: the median of a sample of the wet nodes. Any other
  /// level would be as right, but would leave less of the water at rest.
  double prevailing_level(const state::GridState &state);
}
