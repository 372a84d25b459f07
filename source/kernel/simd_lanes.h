#pragma once

#include <rswe/base/arithmetic.h>
#include <rswe/base/precision.h>

#include <cstdint>
#include <utility>

#ifdef __SSE2__
#include <immintrin.h>
#endif

/// Packs in the precision that this file is compiled for, and as wide as its instruction set.
namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
#if defined(__AVX512F__)
  constexpr int bytes_of_pack = 64;
#elif defined(__AVX2__)
  constexpr int bytes_of_pack = 32;
#else
  constexpr int bytes_of_pack = 16;
#endif

  /// What a Real is here.
  using Scalar = RSWE_SCALAR;
  /// What the state is made of.
  using Number = Real;
  constexpr int lanes = bytes_of_pack / sizeof(Scalar);

  using Pack [[gnu::vector_size(bytes_of_pack)]] = Scalar;
  /// The result of comparing two packs: true or false in each lane.
  using LaneMask = decltype(Pack() < Pack());
  using UnalignedPack [[gnu::vector_size(bytes_of_pack), gnu::aligned(sizeof(Scalar))]] = Scalar;

  inline Pack broadcast(const double value)
  {
    return constant<Pack>(value);
  }

  /// Either precision reads arrays of floats.
  template <typename T>
  Pack load(const T *from)
  {
    if constexpr (std::is_same_v<T, Scalar>)
      return *reinterpret_cast<const UnalignedPack *>(from);
    else
#if defined(__AVX512F__)
      return _mm512_maskz_cvtps_pd(0xFF, _mm256_loadu_ps(from));
#elif defined(__AVX2__)
      return _mm256_cvtps_pd(_mm_loadu_ps(from));
#else
      return Pack{from[0], from[1]};
#endif
  }

  inline void store(Scalar *to, const Pack value)
  {
    *reinterpret_cast<UnalignedPack *>(to) = value;
  }
  inline double lane(const Pack pack, const int index)
  {
    return pack[index];
  }

  /// A sum of packs. It is kept lane by lane, and in doubles in either precision.
  class Sum
  {
  public:
    void operator+=(const Pack &pack) { sums += __builtin_convertvector(pack, Doubles); }

    double total() const
    {
      double sum = 0;
      for (int l = 0; l < lanes; ++l)
        sum += sums[l];
      return sum;
    }

  private:
    using Doubles = VectorOf<double, lanes * sizeof(double)>::Type;
    Doubles sums = {};
  };

  inline Pack select(const LaneMask mask, const Pack chosen, const Pack otherwise)
  {
    return mask ? chosen : otherwise;
  }

  inline bool any_lane(const LaneMask mask)
  {
#if defined(__AVX512F__)
    return _mm512_movepi32_mask(reinterpret_cast<__m512i>(mask)) != 0;
#elif defined(__AVX2__)
    return _mm256_movemask_ps(reinterpret_cast<__m256>(mask)) != 0;
#else
    bool is_any = false;
    for (int l = 0; l < lanes; ++l)
      is_any = is_any || mask[l] != 0;
    return is_any;
#endif
  }

  /// Inlined, this is one shuffle. GCC would otherwise call it from the loops along coasts and edges.
  template <int... l>
  RSWE_INLINE Pack spanning(const Pack first, const Pack second, const int skipped,
                            std::integer_sequence<int, l...> /*lanes*/)
  {
    return Pack{(skipped + l < lanes ? first : second)[(skipped + l) % lanes]...};
  }

  /// The pack that starts @p skipped lanes into @p first, and ends in @p second.
  RSWE_INLINE Pack spanning(const Pack first, const Pack second, const int skipped)
  {
    return spanning(first, second, skipped, std::make_integer_sequence<int, lanes>());
  }

  /// Ahead of a wave, values fade into subnormal numbers, on which some processors are
  /// a hundred times slower.
  class FlushToZero
  {
#ifdef __SSE2__
  public:
    FlushToZero()
    {
      _mm_setcsr(saved | _MM_FLUSH_ZERO_ON);
    }
    ~FlushToZero()
    {
      _mm_setcsr(saved);
    }

  private:
    const unsigned int saved = _mm_getcsr();
#endif
  };
}
