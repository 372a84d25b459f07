#pragma once

#include <rswe/sbp/interior.h>

#include "stencils.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /**
   * The dissipation, which takes Delta^T [nu Delta v] / w from each unknown along q and along r. Delta is the
   * undivided difference of order s, and v is the energy's derivative by that unknown: G, phi^q or phi^r. So
   * it can only remove energy.
   *
   * The coefficient nu is zero for a stencil that meets land or leaves the block. Each nu Delta v is found
   * once, at the node where its stencil starts, and kept for the s nodes that follow.
   *
   * In the thermal system, the first differences of G become those of the head, which are zero in all water
   * at rest. The water that the dissipation moves from a node to the next has the mean of their contrasts. So
   * it still can only remove energy, and it conserves the buoyancy.
   */
  template <int order, bool is_thermal>
  class Dissipation
  {
    static constexpr int s = sbp::difference_order(order);
    static constexpr int n_kept_packs = (s + lanes - 1) / lanes;
    using Coefficients = Row<const float, n_dissipation_coefficients>;
    using AlongR = Ring<unknown::count, s>;

    /// nu Delta along q of the last packs, the latest first.
    struct AlongQ
    {
      /// Copies pack by pack. GCC's assignment moves half packs, which stalls the next load.
      void take(const AlongQ &other)
      {
#pragma GCC unroll 16
        for (int n = 0; n < unknown::count * n_kept_packs; ++n)
          packs[n / n_kept_packs][n % n_kept_packs] = other.packs[n / n_kept_packs][n % n_kept_packs];
      }

      Pack packs[unknown::count][n_kept_packs];
    };

  public:
    static constexpr std::size_t size = AlongR::size;

    /// Goes along a strip of one row.
    class Walker
    {
    public:
      Walker(const Dissipation &owner, const int j)
        : nu(owner.patch.dissipation, j), behind(owner.along_r.template around<s>(j)), along_q()
      {
        along_q.take(owner.along_q);
      }

      void prefetch(const std::ptrdiff_t i) const { nu.prefetch(i); }

      /// Moves on to the pack @p at, and returns what that loses. The thermal system needs the contrast of
      /// the row below, which @p fluxes may no longer hold.
      template <typename Fluxes>
      Tendency step(const Fluxes &fluxes, const Spot at, const Pair &inverse_weights,
                    const Pack &contrast_below)
      {
        Pack terms[unknown::count], newest[unknown::count], content = zero();
#pragma GCC unroll 3
        for (int c = 0; c < unknown::count; ++c)
        {
          Pack line[1 + n_kept_packs] = {start_along_q(nu, fluxes[0], c, at)};
#pragma GCC unroll 8
          for (int n = 0; n < n_kept_packs; ++n)
          {
            line[n + 1] = along_q.packs[c][n];
            along_q.packs[c][n] = line[n];
          }
          newest[c] = start_along_r(nu, fluxes, c, at);
          const auto of_q = [&](const int k) { return lagging(line, k); };
          const auto of_r = [&](const int k) { return k == 0 ? newest[c] : behind[-k](c, at.i); };
          terms[c] = dot({difference(of_q), difference(of_r)}, inverse_weights);
          if constexpr (is_thermal)
            if (c == unknown::eta)
            {
              constexpr int tau = Thermal::flux_contrast;
              const Pack own = fluxes[0](tau, at.i);
              const Pair mixing = {mixing_by(of_q, fluxes[0](tau, at.i, -1), own, fluxes[0](tau, at.i, 1)),
                                   mixing_by(of_r, contrast_below, own, fluxes[1](tau, at.i))};
              content = multiply_add(own, terms[c], dot(mixing, inverse_weights));
            }
        }
#pragma GCC unroll 3
        for (int c = 0; c < unknown::count; ++c)
          behind[0].set(c, at.i, newest[c]);
        return {terms[unknown::eta], {terms[unknown::u_q], terms[unknown::u_r]}, content};
      }

      /// Leaves to the next strip what it needs.
      void hand_over(Dissipation &owner) const
      {
        owner.along_q.take(along_q);
      }

    private:
      /// The pack that lies @p k nodes behind `line[0]`.
      static Pack lagging(const Pack *line, const int k)
      {
        return k % lanes == 0 ? line[k / lanes]
                              : spanning(line[k / lanes + 1], line[k / lanes], lanes - k % lanes);
      }

      Coefficients nu;
      Window<s> behind;
      AlongQ along_q;
    };

    Dissipation(const PatchView &patch, Value *memory) : patch(patch), along_r(memory) {}

    /// Prepares for row 0. The fluxes of the rows before s must have been formed.
    template <typename Fluxes>
    void start(const Fluxes &fluxes) const
    {
      for (int j = -s; j < 0; ++j)
        if (patch.has_halo[2])
        {
          const Coefficients nu(patch.dissipation, j);
          const Window<s> window = fluxes.template around<s>(j);
          for_each_pack(0, patch.size[0],
                        [&](const Spot at)
                        {
                          for (int c = 0; c < unknown::count; ++c)
                            along_r[j].set(c, at.i, start_along_r(nu, window, c, at));
                        });
        }
        else
          along_r.clear(j, 0, patch.size[0]);
    }

    void start_row(const ScratchRow fluxes, const int j)
    {
      for (int c = 0; c < unknown::count; ++c)
        for (int n = 0; n < n_kept_packs; ++n)
          along_q.packs[c][n] = patch.has_halo[0] ? start_along_q(Coefficients(patch.dissipation, j), fluxes,
                                                                  c, {-chunk, std::ptrdiff_t(-1 - n) * lanes})
                                                  : zero();
    }

    /// No stencil starts on land.
    void pass_land(const int j, const Strip &strip)
    {
      along_r.clear(j, strip.begin, strip.end);
      for (auto &packs : along_q.packs)
        for (Pack &pack : packs)
          pack = zero();
    }

    /// Such water loses nothing, but its stencils reach the nodes that follow.
    template <typename Fluxes>
    [[gnu::flatten, gnu::noinline]] void pass_held_water(const Fluxes &fluxes, const int j, const Strip strip)
    {
      Walker walker(*this, j);
      for_each_pack(strip.begin, strip.end,
                    [&](const Spot at) {
                      walker.step(fluxes, at, {zero(), zero()}, zero());
                    });
      walker.hand_over(*this);
    }

  private:
    /// Subtracts nodes of equal weight first, so that a constant gives exactly zero.
    template <typename Value>
    static Pack difference(const Value &value)
    {
      const auto paired = [&](const int k)
      {
        return s % 2 == 1 ? Pack(value(k) - value(s - k))
                          : Pack((value(k) - value(s / 2)) + (value(s - k) - value(s / 2)));
      };
      Pack sum = paired(0);
#pragma GCC unroll 4
      for (int k = 1; 2 * k < s; ++k)
        sum = multiply_add(broadcast(sbp::difference_coefficient(s, k)), paired(k), sum);
      return sum;
    }

    /// Delta v for the unknown @p c, where `flux(component, k)` lies k nodes ahead.
    template <typename Flux>
    static Pack difference_of_variable(const int c, const Flux &flux)
    {
      const Pack plain = difference([&](const int k) { return flux(c, k); });
      if constexpr (is_thermal)
        if (c == unknown::eta)
          return plain - undivided_difference<s - 1>(
                           [&](const int k)
                           {
                             return Thermal::rest_of_head(
                               flux(Thermal::flux_contrast, k), flux(Thermal::flux_lift, k),
                               flux(Thermal::flux_contrast, k + 1), flux(Thermal::flux_lift, k + 1));
                           });
      return plain;
    }

    /**
     * The content that a node loses beyond its @p own contrast times its loss of water. `started(k)` is
     * nu Delta v of the stencil that starts k nodes behind it. Their differences are the flows through the
     * faces on either side of the node.
     */
    template <typename Started>
    static Pack mixing_by(const Started &started, const Pack &before, const Pack &own, const Pack &after)
    {
      const Pack flow_after = undivided_difference<s - 1>(started),
                 flow_before = undivided_difference<s - 1>([&](const int k) { return started(k + 1); });
      return 0.5 * multiply_add(flow_after, Pack(after - own), Pack(flow_before * (own - before)));
    }

    static Pack start_along_q(const Coefficients &nu, const ScratchRow fluxes, const int c, const Spot at)
    {
      return nu(c, at) * difference_of_variable(c, [&](const int component, const int k)
                                                { return fluxes(component, at.i, k); });
    }

    template <typename Fluxes>
    static Pack start_along_r(const Coefficients &nu, const Fluxes &fluxes, const int c, const Spot at)
    {
      return nu(unknown::count + c, at) * difference_of_variable(c, [&](const int component, const int k)
                                                                 { return fluxes[k](component, at.i); });
    }

    const PatchView &patch;
    AlongR along_r;
    AlongQ along_q = {};
  };
}
