#pragma once

#include <cstddef>

namespace rswe::kernel
{
  /**
   * The products of a few fields with many others over some nodes:
   *
   *   sums[f n_columns + c] += sum over n of fields[f field_stride + n] columns[n n_columns + c]
   *
   * A BLAS would do the same. But Debian's reference one is ten times slower than a sweep can afford, and its
   * OpenBLAS starts threads of its own beside ours and the ranks.
   */
  struct ProductTask
  {
    /// @name The numbers of fields and of columns must be multiples of these
    /// @{
    static constexpr std::size_t fields_together = 4;
    static constexpr std::size_t columns_together = 24;
    /// @}

    std::size_t n_nodes;
    std::size_t n_fields;
    std::size_t n_columns;
    const double *fields;
    std::size_t field_stride;
    const double *columns;
    double *sums;
  };

  using AddProducts = void (*)(const ProductTask &task);

  /// @p instruction_set is an index into instruction_sets().
  AddProducts product_function(std::size_t instruction_set);
}
