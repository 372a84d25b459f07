#pragma once

#include <rswe/equations/thermal.h>
#include <rswe/kernel/functions.h>

/// A *pack* is the numbers of neighbouring nodes of a row that one instruction works on.
/// Each lies in a *lane*.
namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  constexpr Precision precision = std::is_same_v<Scalar, float> ? Precision::floats : Precision::doubles;
  constexpr int chunk = chunk_of(precision);

  /// What an array of @p T holds in this kernel.
  template <typename T>
  using Stored = std::conditional_t<is_real<T>, typename NodeView<T>::template Like<Scalar>, T>;
  /// What the state and the scratch hold.
  using Value = Stored<Number>;

  /// The same view, with a type and a chunk that the compiler knows.
  template <typename T>
  RSWE_INLINE NodeView<Stored<T>> typed(const NodeView<T> &view)
  {
    if constexpr (is_real<T>)
      return view.template as<Scalar>();
    else
      return view;
  }

  constexpr int round_down_to_chunk(const int n)
  {
    return round_down(n, chunk);
  }
  constexpr int round_up_to_chunk(const int n)
  {
    return round_up(n, chunk);
  }

  /// A number that is far above anything physical.
  constexpr Scalar huge = precision == Precision::floats ? 1e37 : 1e300;

  inline Pack zero()
  {
    return broadcast(0);
  }

  inline double sum_of_lanes(const Pack &pack)
  {
    double sum = 0;
    for (int l = 0; l < lanes; ++l)
      sum += lane(pack, l);
    return sum;
  }

  inline double largest_lane(const Pack &pack)
  {
    double largest = 0;
    for (int l = 0; l < lanes; ++l)
      largest = lane(pack, l) > largest ? lane(pack, l) : largest;
    return largest;
  }

  /// Each lane holds its own index.
  inline Pack lane_indices()
  {
    constexpr Scalar indices[widest_chunk] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return load(indices);
  }

  /// True in one lane.
  inline LaneMask only_lane(const int index)
  {
    return lane_indices() == broadcast(index);
  }

  using Pair = equations::Pair<Pack>;
  using Tendency = equations::Tendency<Pack>;
  using Thermal = equations::Thermal;
  namespace flux = equations::flux;

  inline Pack dot(const Pair &a, const Pair &b)
  {
    return equations::dot(a, b);
  }

  /// Sums over a patch, lane by lane.
  struct Totals
  {
    Sum volume_forcing;
    Sum energy_forcing;
    Sum energy_dissipation;
    Sum buoyancy_forcing;
  };
}
