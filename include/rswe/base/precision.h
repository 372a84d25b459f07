#pragma once

#include <type_traits>

namespace rswe
{
  /// In which numbers a run keeps its state and takes its stages.
  enum class Precision
  {
    doubles,
    floats
  };

  /**
   * Stands for the numbers of the run's Precision, which only the case decides. An array of them holds floats
   * or doubles, and hands out doubles either way. So only the kernel is compiled for each precision.
   */
  struct Real;

  template <typename T>
  constexpr bool is_real = std::is_same_v<std::remove_const_t<T>, Real>;

  /// The type in which the program computes with a stored @p T.
  template <typename T>
  using Plain = std::conditional_t<is_real<T>, double, std::remove_const_t<T>>;

  /// The nearest number that the @p precision holds.
  [[gnu::always_inline]] constexpr double rounded_to(const Precision precision, const double value)
  {
    return precision == Precision::floats ? static_cast<float>(value) : value;
  }

  /// Rows of nodes are stored in *chunks*. The numbers of one fill a cache line, and the widest SIMD pack.
  [[gnu::always_inline]] constexpr int chunk_of(const Precision precision)
  {
    return precision == Precision::floats ? 16 : 8;
  }
  constexpr int widest_chunk = chunk_of(Precision::floats);

  /// @name To a multiple of @p chunk, which is a power of two
  /// @{
  [[gnu::always_inline]] constexpr int round_down(const int n, const int chunk)
  {
    return n & -chunk;
  }
  [[gnu::always_inline]] constexpr int round_up(const int n, const int chunk)
  {
    return round_down(n + chunk - 1, chunk);
  }
  /// @}
}
