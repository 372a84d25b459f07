#pragma once

#include <rswe/stepping/operator.h>
#include <rswe/stepping/still/stirring.h>
#include <rswe/stepping/still/widening.h>

namespace rswe::stepping
{
  /**
   * Keeps the sweeps away from water that is at rest to within `Still water tolerance`.
   *
   * A step sweeps the stirred chunks and those around them. They get the tendency of the whole scheme, and
   * all other nodes keep their values. Water that moves at all is swept too, however slowly. If it were left
   * with its velocity, it would pump into its neighbours for ever.
   *
   * The choice depends on the state and the time alone, so a resumed run
   * makes it again, and a checkpoint holds nothing of it.
   */
  class StillWater
  {
  public:
    /// Collective. The @p state must be the initial one, from which it takes the level of rest.
    StillWater(const state::GridState &state, const std::vector<std::optional<PatchTerms>> &terms,
               Operator<Real> &sweeps);

    /// Collective. Narrows the sweeps for the step of the length @p dt that starts now.
    void start_step(double dt);

    /// Lets the sweeps see all water again, and adds to their @p survey what they have passed over.
    void finish_step(kernel::Survey &survey);

    /// Takes note that something other than a sweep has changed the state.
    void forget_state() { knows_state = false; }

    /// The nodes of the chunks with smooth water, and those that were swept, summed over all steps.
    struct Tally
    {
      double all = 0;
      double swept = 0;
    };
    /// Collective.
    Tally tally() const;

  private:
    struct OfPatch
    {
      Stirring stirring;
      /// As kernel::PatchView has them.
      std::vector<Strip> strips = {};
      std::vector<int> first_strips = {};
      Tally tally = {};
      bool has_skipped_water = false;
    };

    /// Cuts the strips of the mask into those that are swept, held and skipped.
    void cut_strips(std::size_t patch);
    void keep_coasts_awake(std::size_t patch);

    const state::GridState &state;
    Operator<Real> &sweeps;
    Widening widen;
    std::vector<OfPatch> patches;
    /// The chunks that the present or the last step sweeps.
    std::vector<ChunkSet> awake;
    /// Whether all other chunks are known to be at rest.
    bool knows_state = false;
    /// The largest of the equations::wave_rates() in a sea at rest.
    double wave_rate_at_rest = 0;
  };
}
