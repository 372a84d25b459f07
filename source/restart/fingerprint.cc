#include <rswe/base/parallel.h>
#include <rswe/restart/fingerprint.h>

namespace rswe::restart
{
  namespace
  {
    constexpr std::array<const char *, 8> parts = {"mesh", "mesh", "mesh",       "mesh",
                                                   "mesh", "mesh", "bathymetry", "Coriolis parameter"};

    /// A number from 0 to 1 that jumps about with the node. It is part of the file format.
    double weight_of(const std::uint64_t block, const std::uint64_t i, const std::uint64_t j)
    {
      std::uint64_t bits = (block * 1000003 + j) * 1000003 + i + 1;
      for (int round = 0; round < 2; ++round)
        bits = (bits ^ (bits >> 31)) * 0x9E3779B97F4A7C15;
      return std::ldexp(static_cast<double>(bits >> 11), -53);
    }

    /// Each part has a weighted sum, and then the sum of magnitudes that sets its round-off.
    using Totals = std::vector<long double>;

    /// @p i and @p j count from the tile's first node.
    void add_node(Totals &totals, const grid::Tile &tile, const int i, const int j, const Vec3 &at,
                  const double jacobian = 0, const double depth = 0, const double coriolis = 0)
    {
      const double weight = weight_of(tile.block, tile.box.first[0] + i, tile.box.first[1] + j),
                   size = norm(at);
      const std::array<double, parts.size()> values = {1,    at.x + size, at.y + size, at.z + size,
                                                       size, jacobian,    depth,       coriolis};
      for (std::size_t n = 0; n < values.size(); ++n)
      {
        totals[2 * n] += weight * values[n];
        totals[2 * n + 1] += std::abs(values[n]);
      }
    }

    Totals totals_of_active_nodes(const grid::Grid &grid, const Fingerprint::Uplift &uplift)
    {
      Totals totals(2 * parts.size());
      for (std::size_t p = 0; p < grid.patches.size(); ++p)
      {
        const grid::Patch &patch = *grid.patches[p];
        const std::vector<Vec3> positions =
          mesh::sample_positions(grid.problem.domain.blocks[patch.tile.block], patch.tile.box);
        patch.for_each_active(
          [&](const int i, const int j)
          {
            add_node(totals, patch.tile, i, j, positions[patch.inner.index(i, j)], patch.jacobian(i, j),
                     patch.settled_depth(i, j) + (uplift ? uplift(p, i, j) : 0), patch.coriolis(i, j));
          });
      }
      return totals;
    }
  }

  Fingerprint::Fingerprint(const Totals &totals_of_rank) : sums(totals_of_rank.begin(), totals_of_rank.end())
  {
    parallel::sum(sums);
  }

  Fingerprint::Fingerprint(const grid::Grid &grid, const Uplift &uplift)
    : Fingerprint(totals_of_active_nodes(grid, uplift))
  {
    if (grid.problem.precision() == Precision::floats)
      sums.push_back(sizeof(float));
  }

  Fingerprint Fingerprint::of_mesh(const grid::Grid &grid)
  {
    Totals totals(2 * parts.size());
    for (std::size_t t = parallel::rank(); t < grid.layout.tiles.size(); t += parallel::n_ranks())
    {
      const grid::Tile &tile = grid.layout.tiles[t];
      const Box &box = tile.box;
      const std::vector<Vec3> positions = mesh::sample_positions(grid.problem.domain.blocks[tile.block], box);
      box.for_each(
        [&](const int i, const int j)
        { add_node(totals, tile, i - box.first[0], j - box.first[1], positions[box.index(i, j)]); });
    }
    return Fingerprint(totals);
  }

  bool Fingerprint::differs_in(const std::size_t part, const std::vector<double> &stored) const
  {
    if (stored.size() / 2 != parts.size())
      return true;
    const double round_off = stored.size() == sums.size() ? 1e-11 : 2e-7;
    return std::abs(stored[2 * part] - sums[2 * part]) > round_off * sums[2 * part + 1];
  }

  std::string Fingerprint::difference(const std::vector<double> &stored) const
  {
    for (std::size_t n = 0; n < parts.size(); ++n)
      if (differs_in(n, stored))
        return n == 0 ? "mesh or coast" : parts[n];
    return stored.size() == sums.size() ? "" : "precision";
  }

  bool Fingerprint::has_same_bed(const std::vector<double> &stored) const
  {
    constexpr std::size_t area = 5, rotation = 7;
    for (std::size_t n = 0; n < parts.size(); ++n)
      if (n != area && n != rotation && differs_in(n, stored))
        return false;
    return true;
  }
}
