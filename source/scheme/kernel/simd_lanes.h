#pragma once

#include <cstdint>
#include <utility>

#ifdef __SSE2__
#include <immintrin.h>
#endif

/// Packs of doubles as wide as the instruction set that this file is compiled for.
namespace rswe::scheme::kernel::RSWE_INSTRUCTION_SET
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
  using Mask = decltype(Pack() < Pack());
  using UnalignedPack [[gnu::vector_size(8 * lanes), gnu::aligned(8)]] = double;
  using Floats [[gnu::vector_size(4 * lanes), gnu::aligned(4)]] = float;
  using Integers [[gnu::vector_size(4 * lanes)]] = std::int32_t;

  inline Pack broadcast(const double value)
  {
    return value - Pack();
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

  inline Pack select(const Mask mask, const Pack chosen, const Pack otherwise)
  {
    return mask ? chosen : otherwise;
  }

  template <int... l>
  Pack spanning(const Pack first, const Pack second, const int skipped,
                std::integer_sequence<int, l...> /*lanes*/)
  {
    return Pack{(skipped + l < lanes ? first : second)[(skipped + l) % lanes]...};
  }

  /// The pack that starts @p skipped lanes into @p first, and ends in @p second.
  inline Pack spanning(const Pack first, const Pack second, const int skipped)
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

  /// a b + c.
  inline Pack multiply_add(const Pack a, const Pack b, const Pack c)
  {
#if defined(__AVX512F__)
    return _mm512_fmadd_pd(a, b, c);
#elif defined(__AVX2__)
    return _mm256_fmadd_pd(a, b, c);
#else
    return a * b + c;
#endif
  }

  inline Pack square_root(const Pack x)
  {
#if defined(__AVX512F__)
    return _mm512_maskz_sqrt_pd(0xFF, x);
#elif defined(__AVX2__)
    return _mm256_sqrt_pd(x);
#else
    return Pack{__builtin_sqrt(x[0]), __builtin_sqrt(x[1])};
#endif
  }

  /// Ahead of a wave, values fade into subnormal numbers, on which some processors are a hundred times
  /// slower.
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

  /// x^(-1/3) to round-off, for x in the range of floats.
  inline Pack inverse_cube_root(const Pack x)
  {
    // A float's bits are nearly its logarithm, which gives the root to 4 %.
    constexpr std::int32_t offset = 0x54a2fa8c;
    const auto bits = reinterpret_cast<Integers>(__builtin_convertvector(x, Floats));
    const Integers third =
      __builtin_convertvector(__builtin_convertvector(bits, Floats) * (1.F / 3), Integers);
    Pack root = __builtin_convertvector(reinterpret_cast<Floats>(offset - third), Pack);

    // Each pass takes four terms of the series of (1 - e)^(-1/3).
    for (int pass = 0; pass < 2; ++pass)
    {
      const Pack e = multiply_add(-x * root, root * root, broadcast(1));
      const Pack series =
        multiply_add(multiply_add(broadcast(14. / 81), e, broadcast(2. / 9)), e, broadcast(1. / 3));
      root = multiply_add(root * e, series, root);
    }
    return root;
  }
}
