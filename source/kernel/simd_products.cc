// Compiled once for each instruction set, like simd.cc.

#include <rswe/kernel/products.h>

#include "simd_lanes.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  namespace
  {
    /// Twelve sums, three packs of columns and a field's value fill the sixteen registers of AVX2.
    constexpr std::size_t n_fields = ProductTask::fields_together, n_packs = 3;
    static_assert(ProductTask::columns_together % (n_packs * lanes) == 0);

    void add_tile(const ProductTask &task, const std::size_t begin, const std::size_t end,
                  const std::size_t first_field, const std::size_t first_column)
    {
      Pack sums[n_fields][n_packs] = {};
      const double *const fields = task.fields + first_field * task.field_stride;
      for (std::size_t n = begin; n < end; ++n)
      {
        const double *const columns = task.columns + n * task.n_columns + first_column;
#pragma GCC unroll 4
        for (std::size_t f = 0; f < n_fields; ++f)
#pragma GCC unroll 3
          for (std::size_t p = 0; p < n_packs; ++p)
            sums[f][p] = multiply_add(broadcast(fields[f * task.field_stride + n]), load(columns + p * lanes),
                                      sums[f][p]);
      }
#pragma GCC unroll 4
      for (std::size_t f = 0; f < n_fields; ++f)
#pragma GCC unroll 3
        for (std::size_t p = 0; p < n_packs; ++p)
        {
          double *const total = task.sums + (first_field + f) * task.n_columns + first_column + p * lanes;
          store(total, load(total) + sums[f][p]);
        }
    }

    /// The nodes are taken in blocks whose fields and columns stay in the nearest cache.
    [[gnu::flatten]] void add_all(const ProductTask &task)
    {
      [[maybe_unused]] const FlushToZero no_subnormals;
      constexpr std::size_t block = 64;
      for (std::size_t begin = 0; begin < task.n_nodes; begin += block)
        for (std::size_t column = 0; column < task.n_columns; column += n_packs * lanes)
          for (std::size_t field = 0; field < task.n_fields; field += n_fields)
            add_tile(task, begin, minimum(begin + block, task.n_nodes), field, column);
    }
  }

  extern const AddProducts add_products = add_all;
}
