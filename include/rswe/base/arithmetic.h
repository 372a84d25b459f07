#pragma once

#include <cmath>
#include <cstdint>
#include <type_traits>

#ifdef __AVX2__
#include <immintrin.h>
#endif

/**
 * @file
 * Arithmetic that reads the same for a double, for a dual number, and for a pack of doubles or floats in one
 * of GCC's vector types. The equations are written with it, so that one text serves the kernel, its Jacobian
 * and the diagnostics.
 *
 * All of it is always inlined. The kernel is compiled for several instruction sets, and the linker must not
 * find a copy of a function that it could lend to another one.
 */
#define RSWE_INLINE [[gnu::always_inline]] inline

namespace rswe
{
  template <typename Number>
  constexpr bool is_pack = !std::is_class_v<Number> && !std::is_arithmetic_v<Number>;

  template <typename Element, int bytes>
  struct VectorOf
  {
    using Type [[gnu::vector_size(bytes)]] = Element;
  };

  template <typename Number, bool = is_pack<Number>>
  struct LaneOf
  {
    using Type = double;
  };
  template <typename Number>
  struct LaneOf<Number, true>
  {
    using Type = std::decay_t<decltype(Number()[0])>;
  };

  /// The type by which a Number may be multiplied. A pack of floats takes no double.
  template <typename Number>
  using ScalarOf = typename LaneOf<Number>::Type;

  template <typename Number>
  constexpr bool has_floats = std::is_same_v<ScalarOf<Number>, float>;

  template <typename Number>
  RSWE_INLINE constexpr ScalarOf<Number> scalar(const double value)
  {
    return static_cast<ScalarOf<Number>>(value);
  }

  /// The same for a @p value that may already be a Number.
  template <typename Number, typename Value>
  RSWE_INLINE auto factor(const Value &value)
  {
    if constexpr (std::is_same_v<Value, double>)
      return scalar<Number>(value);
    else
      return value;
  }

  /// @p value in every lane.
  template <typename Number>
  RSWE_INLINE Number constant(const double value)
  {
    if constexpr (is_pack<Number>)
      return scalar<Number>(value) - Number();
    else
      return value;
  }

  /// A number that is far below anything physical, and whose inverse a Number still holds.
  template <typename Number>
  RSWE_INLINE Number tiny()
  {
    return constant<Number>(has_floats<Number> ? 1e-35 : 1e-100);
  }

  /// a b + c, rounded once where the processor can. Nothing else is ever fused, which
  /// keeps results reproducible.
  template <typename Number>
  RSWE_INLINE Number multiply_add(const Number &a, const Number &b, const Number &c)
  {
#if defined(__AVX512F__)
    if constexpr (has_floats<Number>)
      return _mm512_fmadd_ps(a, b, c);
    else if constexpr (is_pack<Number>)
      return _mm512_fmadd_pd(a, b, c);
#elif defined(__AVX2__)
    if constexpr (has_floats<Number>)
      return _mm256_fmadd_ps(a, b, c);
    else if constexpr (is_pack<Number>)
      return _mm256_fmadd_pd(a, b, c);
#endif
    return a * b + c;
  }

  /// For a dual number the derivative at zero is taken as zero, which is right for |u| u.
  template <typename Number>
  RSWE_INLINE Number square_root(const Number &x)
  {
    if constexpr (std::is_arithmetic_v<Number>)
      return std::sqrt(x);
    else if constexpr (!is_pack<Number>)
      return x == 0 ? Number(0) : Number(sqrt(x));
#if defined(__AVX512F__)
    else if constexpr (has_floats<Number>)
      return _mm512_maskz_sqrt_ps(0xFFFF, x);
    else
      return _mm512_maskz_sqrt_pd(0xFF, x);
#elif defined(__AVX2__)
    else if constexpr (has_floats<Number>)
      return _mm256_sqrt_ps(x);
    else
      return _mm256_sqrt_pd(x);
#else
    else if constexpr (has_floats<Number>)
      return Number{__builtin_sqrtf(x[0]), __builtin_sqrtf(x[1]), __builtin_sqrtf(x[2]),
                    __builtin_sqrtf(x[3])};
    else
      return Number{__builtin_sqrt(x[0]), __builtin_sqrt(x[1])};
#endif
  }

  /// The value in the lanes where the @p condition holds, and zero in the others.
  template <typename Number, typename Condition>
  RSWE_INLINE Number where(const Condition &condition, const Number &value)
  {
    return condition ? value : constant<Number>(0);
  }

  template <typename Number>
  RSWE_INLINE Number maximum(const Number &a, const Number &b)
  {
    return a > b ? a : b;
  }

  template <typename Number>
  RSWE_INLINE Number minimum(const Number &a, const Number &b)
  {
    return a < b ? a : b;
  }

  template <typename Number>
  RSWE_INLINE Number magnitude(const Number &a)
  {
    return maximum<Number>(a, -a);
  }

  /// Turns a @p root that is x^(-1/3) to within a relative error d into one that is so to about 12 d^4. It
  /// takes four terms of the series of (1 - e)^(-1/3), where e = 1 - x root^3.
  template <typename Number>
  RSWE_INLINE Number refined_inverse_cube_root(const Number &x, const Number &root)
  {
    if constexpr (!is_pack<Number>)
      return root;
    else
    {
      const Number e = multiply_add(-x * root, root * root, constant<Number>(1));
      const Number series = multiply_add(
        multiply_add(constant<Number>(14. / 81), e, constant<Number>(2. / 9)), e, constant<Number>(1. / 3));
      return multiply_add(root * e, series, root);
    }
  }

  /// x^(-1/3) to 2e-5 in a pack, and else to round-off.
  template <typename Number>
  RSWE_INLINE Number rough_inverse_cube_root(const Number &x)
  {
    using std::pow;
    if constexpr (!is_pack<Number>)
      return pow(x, -1. / 3);
    else
    {
      using Floats = typename VectorOf<float, sizeof(Number)>::Type;
      using Integers = typename VectorOf<std::int32_t, sizeof(Number)>::Type;

      // The first 32 bits of a number are nearly its logarithm, which gives the root to 4 %. What becomes of
      // the other 32 of a double is too small to matter.
      constexpr std::int32_t offset = has_floats<Number> ? 0x54a2fa8c : 0x553ef0ff;
      const Integers third = __builtin_convertvector(
        __builtin_convertvector(reinterpret_cast<Integers>(x), Floats) * (1.F / 3), Integers);
      return refined_inverse_cube_root(x, reinterpret_cast<Number>(offset - third));
    }
  }

  /// x^(-1/3) to round-off.
  template <typename Number>
  RSWE_INLINE Number inverse_cube_root(const Number &x)
  {
    return refined_inverse_cube_root(x, rough_inverse_cube_root(x));
  }
}
