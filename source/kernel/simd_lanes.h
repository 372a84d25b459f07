#pragma once

#include <rswe/base/arithmetic.h>

#include <cstdint>
#include <utility>

#ifdef __SSE2__
#include <immintrin.h>
#endif

/// Packs of doubles as wide as the instruction set that this file is compiled for.
namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
#if defined(__AVX512F__)
  constexpr int lanes = 8;
#elif defined(__AVX2__)
  constexpr int lanes = 4;
#else
  constexpr int lanes = 2;
#endif

  using Number = double;
  using Pack [[gnu::vector_size(8 * lanes)]] = double;
  /// The result of comparing two packs: true or false in each lane.
  using LaneMask = decltype(Pack() < Pack());
  using UnalignedPack [[gnu::vector_size(8 * lanes), gnu::aligned(8)]] = double;

  inline Pack broadcast(const double value)
  {
    return constant<Pack>(value);
  }
  inline Pack load(const double *from)
  {
    return *reinterpret_cast<const UnalignedPack *>(from);
  }
  inline void store(double *to, const Pack value)
  {
    *reinterpret_cast<UnalignedPack *>(to) = value;
  }
  inline double lane(const Pack pack, const int index)
  {
    return pack[index];
  }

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

  inline Pack load(const float *from)
  {
#if defined(__AVX512F__)
    return _mm512_maskz_cvtps_pd(0xFF, _mm256_loadu_ps(from));
#elif defined(__AVX2__)
    return _mm256_cvtps_pd(_mm_loadu_ps(from));
#else
    return Pack{from[0], from[1]};
#endif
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
