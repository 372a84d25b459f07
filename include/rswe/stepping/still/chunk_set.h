#pragma once

#include <rswe/grid/patch.h>
#include <rswe/sbp/paths.h>

#include <cstdint>
#include <vector>

namespace rswe::stepping
{
  /// Some of the chunks of a patch. Chunks lie at the same nodes of a block however that is cut.
  class ChunkSet
  {
  public:
    /// Bit n stands for chunk n of a row.
    using Row = std::uint64_t;
    static_assert(widest_patch(Precision::doubles) <= 64 * chunk_of(Precision::doubles),
                  "A row must fit into one word.");

    /// The empty set.
    explicit ChunkSet(const grid::Patch &patch)
      : chunk(chunk_of(patch.precision())), rows(patch.inner.size[1])
    {
    }

    /// Empty beyond the patch.
    Row row(const int j) const { return 0 <= j && j < n_rows() ? rows[j] : 0; }
    Row &operator[](const int j) { return rows[j]; }
    int n_rows() const { return static_cast<int>(rows.size()); }

    /// The chunks that lie in any of the rows from @p first to @p last.
    Row in_rows(const int first, const int last) const
    {
      Row found = 0;
      for (int j = std::max(first, 0); j <= std::min(last, n_rows() - 1); ++j)
        found |= rows[j];
      return found;
    }

    /// The chunk of the column @p i.
    Row bit(const int i) const { return Row(1) << (i / chunk); }
    bool holds(const int i, const int j) const { return (rows[j] & bit(i)) != 0; }
    void add(const int i, const int j) { rows[j] |= bit(i); }

    /// The @p chunks and those next to them.
    static Row with_neighbors(const Row chunks) { return chunks | chunks << 1 | chunks >> 1; }

    /// The number of nodes in a chunk.
    int chunk;

  private:
    std::vector<Row> rows;
  };
}
