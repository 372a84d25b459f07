#include <rswe/state/tracers.h>
#include <rswe/stepping/tracers/range_keeper.h>

#include <atomic>

namespace rswe::stepping
{
  namespace
  {
    /// A node may lie outside the range by this share of it.
    constexpr double tolerated_excess = 1e-6;

    /// An excess that finds no room and is above this share of the range is spread over the neighbours.
    constexpr double excess_to_spread = 1e-4;

    /// A node may overfill a neighbour that others fill too. What these rounds leave waits for the next step.
    constexpr int most_rounds = 4;
  }

  /// One tracer's repair on one patch.
  class RangeKeeper::OnPatch
  {
  public:
    OnPatch(state::PatchState &water, const int tracer, const state::TracerAccount &range,
            const NodeView<Real> &shares)
      : water(water),
        patch(water.patch),
        values(water.array(state::Array::carried)),
        shares(shares),
        tracer(tracer),
        reach(sbp::difference_order(patch.problem.domain.order)),
        lowest(range.lowest),
        highest(range.highest),
        round_off(patch.precision() == Precision::floats ? 1e-6 : 1e-12),
        slack(tolerated_excess * (highest - lowest) +
              round_off * std::max(std::abs(lowest), std::abs(highest)))
    {
    }

    /// @name These list the nodes that are out of range, and return whether there are any
    /// @{
    bool search(const std::vector<kernel::RowRange> &ranges)
    {
      for (int j = 0; j < patch.inner.size[1]; ++j)
        if (is_outside(ranges[j].lowest, ranges[j].highest))
          for (int i = 0; i < patch.inner.size[0]; ++i)
            note_if_outside(i, j);
      return !outliers.empty();
    }

    bool search_again()
    {
      for (const auto &[j, i] : outliers)
        shares.set(0, i, j, 0);
      outliers.clear();
      for (const auto &[i, j, change] : changes)
        note_if_outside(i, j);
      std::sort(outliers.begin(), outliers.end());
      outliers.erase(std::unique(outliers.begin(), outliers.end()), outliers.end());
      return !outliers.empty();
    }
    /// @}

    void find_shares()
    {
      changes.clear();
      for (const auto &[j, i] : outliers)
      {
        const double sign = values(tracer, i, j) > highest ? 1 : -1, own = volume(i, j);
        double all_room = 0, all_volume = 0;
        for_each_neighbor(i, j,
                          [&](const int a, const int b)
                          {
                            all_room += volume(a, b) * room(a, b, sign);
                            all_volume += volume(a, b);
                          });
        const double excess = own * sign * (values(tracer, i, j) - (sign > 0 ? highest : lowest)),
                     width = highest - lowest;
        double share = all_room > 0 ? std::min(excess / all_room, 1.) : 0;
        if (width > 0 && excess - all_room > excess_to_spread * width * own)
          share = 1 + (excess - all_room) / ((own + all_volume) * width);
        if (share == 0)
          continue;
        shares.set(0, i, j, sign * share);
        changes.push_back({i, j, -gift(sign * share, all_room, all_volume) / own});
      }
    }

    /// The givers are taken row by row, with those of the halo, so no sum depends on the cut into patches.
    void hand_over()
    {
      std::vector<Node> givers = outliers;
      for (int side = 0; side < mesh::n_sides; ++side)
        if (patch.has_halo(side))
          halo_on(side).for_each(
            [&](const int i, const int j)
            {
              if (shares(0, i, j) != 0)
                givers.push_back({j, i});
            });
      std::sort(givers.begin(), givers.end());

      for (const auto &[j, i] : givers)
        if (const double share = shares(0, i, j); share != 0)
          for_each_neighbor(i, j,
                            [&](const int a, const int b)
                            {
                              if (patch.inner.contains(a, b))
                                changes.push_back({a, b, gift(share, room(a, b, share), 1)});
                            });
      for (const auto &[i, j, change] : changes)
        values.add(tracer, i, j, change);
    }

  private:
    struct Change
    {
      int i;
      int j;
      double amount;
    };

    bool is_outside(const double low, const double high) const
    {
      return low < lowest - slack || high > highest + slack;
    }

    void note_if_outside(const int i, const int j)
    {
      if (const double value = values(tracer, i, j);
          is_outside(value, value) && !patch.is_land(i, j) && water.is_wet(i, j))
        outliers.push_back({j, i});
    }

    /// How far a node may move up, or down if the @p sign is negative.
    double room(const int i, const int j, const double sign) const
    {
      return std::max(sign > 0 ? highest - values(tracer, i, j) : values(tracer, i, j) - lowest, 0.);
    }

    /// A share up to 1 fills that much of the @p room. The rest of it moves the whole @p volume by that
    /// multiple of the range.
    double gift(const double share, const double room, const double volume) const
    {
      const double filled = std::clamp(share, -1., 1.);
      return filled * room + (share - filled) * (highest - lowest) * volume;
    }

    /// Patch::area() does not know the halo.
    double volume(const int i, const int j) const
    {
      return patch.jacobian(i, j) * (patch.rest_depth(i, j) + water.elevation(i, j)) *
             patch.derivatives[0].weight(patch.tile.box.first[0] + i) *
             patch.derivatives[1].weight(patch.tile.box.first[1] + j);
    }

    Box halo_on(const int side) const
    {
      const int d = mesh::normal_direction(side);
      Box halo = patch.inner;
      halo.first[d] = mesh::is_upper(side) ? patch.inner.size[d] : -reach;
      halo.size[d] = reach;
      return halo;
    }

    template <typename Visit>
    void for_each_neighbor(const int i, const int j, const Visit &visit) const
    {
      for (int side = 0; side < mesh::n_sides; ++side)
      {
        const int d = mesh::normal_direction(side), sign = mesh::outward_sign(side);
        for (int k = 1, count = wet_nodes_towards(water, i, j, side, reach); k <= count; ++k)
          visit(i + (1 - d) * sign * k, j + d * sign * k);
      }
    }

    const state::PatchState &water;
    const grid::Patch &patch;
    NodeView<Real> values;
    NodeView<Real> shares;
    int tracer;
    int reach;
    double lowest, highest, round_off, slack;
    /// Each is (j, i), so that they sort by rows.
    std::vector<Node> outliers;
    std::vector<Change> changes;
  };

  RangeKeeper::RangeKeeper(state::GridState &state)
    : state(state), exchange(state.grid, 1, sbp::difference_order(state.grid.problem.domain.order), false)
  {
    parallel::agree(
      [&]
      {
        for (std::size_t p = 0; p < state.n_patches(); ++p)
          shares.emplace_back(1, state[p].patch.outer, state[p].patch.precision());
      });
  }

  void RangeKeeper::repair(const int tracer, const std::vector<const std::vector<kernel::RowRange> *> &ranges)
  {
    std::vector<OnPatch> patches;
    std::vector<NodeView<Real>> all_shares, elevations = state.arrays(state::Array::swept),
                                            values = state.arrays(state::Array::carried);
    static_assert(unknown::eta == 0);
    for (std::size_t p = 0; p < state.n_patches(); ++p)
    {
      all_shares.push_back(shares[p].view());
      patches.emplace_back(state[p], tracer, state.progress.tracers[tracer], all_shares[p]);
      // The exchange takes the first component of each view.
      values[p] = values[p].from_component(tracer);
    }

    const auto is_needed = [&](const auto &search)
    {
      std::atomic<bool> has_outliers = false;
      parallel::for_each(patches.size(),
                         [&](const std::size_t p)
                         {
                           if (search(p))
                             has_outliers = true;
                         });
      return parallel::max(has_outliers ? 1 : 0) > 0;
    };
    if (!is_needed([&](const std::size_t p) { return patches[p].search(*ranges[p]); }))
      return;

    exchange(elevations);
    for (int round = 1;; ++round)
    {
      exchange(values);
      parallel::for_each(patches.size(), [&](const std::size_t p) { patches[p].find_shares(); });
      exchange(all_shares);
      const auto hand_over = [&](const std::size_t p)
      {
        patches[p].hand_over();
        return patches[p].search_again();
      };
      if (!is_needed(hand_over) || round == most_rounds)
        return;
    }
  }
}
