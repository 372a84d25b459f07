#include <rswe/inversion/sea_signature.h>

namespace rswe::inversion
{
  namespace
  {
    /// Number @p k of a node, from -1 to 1. Stored responses depend on these very values. The mixing is that
    /// of SplitMix64 (Steele, Lea and Flood 2014).
    double noise_at(const grid::Patch &patch, const int i, const int j, const int k)
    {
      std::uint64_t bits = 0;
      for (const int part : {patch.tile.block, patch.tile.box.first[0] + i, patch.tile.box.first[1] + j, k})
      {
        bits += 0x9E3779B97F4A7C15 + static_cast<std::uint64_t>(part);
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
        bits ^= bits >> 31;
      }
      return std::ldexp(static_cast<double>(bits >> 11), -52) - 1;
    }

    /// The size of each unknown in a wave that is a metre high.
    std::array<double, unknown::count> units_at(const grid::Patch &patch, const int i, const int j)
    {
      const equations::Geometry<double> node = patch.node(i, j);
      const double speed = std::sqrt(patch.problem.context.gravity / node.rest_depth);
      return {1, speed / std::sqrt(node.g_qq), speed / std::sqrt(node.g_rr)};
    }
  }

  SeaSignature::SeaSignature(stepping::Level &level) : sums(unknown::count + 2), sizes(sums.size())
  {
    level.change_state(
      [](state::GridState &state)
      {
        for (std::size_t p = 0; p < state.n_patches(); ++p)
          state[p].patch.for_each_active(
            [&, &patch = state[p].patch, water = state[p].array(state::Array::swept)](const int i,
                                                                                      const int j)
            {
              const auto units = units_at(patch, i, j);
              for (int c = 0; c < unknown::count; ++c)
                water.set(c, i, j, units[c] * noise_at(patch, i, j, c));
            });
      });
    level.equations().apply({level.problem.context.start_time});
    level.equations().rethrow_failure();

    for (std::size_t p = 0; p < level.grid.patches.size(); ++p)
    {
      const grid::Patch &patch = *level.grid.patches[p];
      const std::vector<mesh::NodeGeometry> nodes = patch.sample_geometry(patch.inner);
      const NodeView<const Real> tendency = level.equations().increment(p);
      patch.for_each_active(
        [&](const int i, const int j)
        {
          const auto units = units_at(patch, i, j);
          const Vec2 &place = nodes[patch.inner.index(i, j)].coordinates;
          for (int n = 0; n < static_cast<int>(sums.size()); ++n)
          {
            const double term =
              noise_at(patch, i, j, unknown::count + n) *
              (n < unknown::count ? tendency(n, i, j) / units[n] : place[n - unknown::count]);
            sums[n] += term;
            sizes[n] += term * term;
          }
        });
    }
    parallel::sum(sums);
    parallel::sum(sizes);
    for (double &size : sizes)
      size = std::sqrt(size);
  }

  bool SeaSignature::matches(const std::vector<double> &stored) const
  {
    bool agrees = stored.size() == sums.size();
    for (std::size_t n = 0; n < sums.size() && agrees; ++n)
      agrees = std::abs(stored[n] - sums[n]) <= 1e-9 * sizes[n];
    return agrees;
  }
}
