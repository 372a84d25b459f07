#pragma once

#include <rswe/kernel/fronts.h>

#include "../rows.h"

/// How packs read and write arrays with a byte for each node.
namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /// A whole number in each lane.
  using Integers = LaneMask;

  inline Integers load_bytes(const std::uint8_t *from)
  {
#ifdef __AVX2__
    __m128i bytes = {};
    __builtin_memcpy(&bytes, from, lanes);
#ifdef __AVX512F__
    return Integers(lanes == 16 ? _mm512_maskz_cvtepu8_epi32(0xFFFF, bytes)
                                : _mm512_maskz_cvtepu8_epi64(0xFF, bytes));
#else
    return Integers(lanes == 8 ? _mm256_cvtepu8_epi32(bytes) : _mm256_cvtepu8_epi64(bytes));
#endif
#else
    Integers wide = {};
    for (int l = 0; l < lanes; ++l)
      wide[l] = from[l];
    return wide;
#endif
  }

  /// Each of the @p numbers must lie between 0 and 127.
  inline void store_bytes(std::uint8_t *to, const Integers numbers)
  {
#if defined(__AVX512F__)
    const __m128i bytes = lanes == 16 ? _mm512_maskz_cvtepi32_epi8(0xFFFF, __m512i(numbers))
                                      : _mm512_maskz_cvtepi64_epi8(0xFF, __m512i(numbers));
    __builtin_memcpy(to, &bytes, lanes);
#elif defined(__AVX2__)
    // Each packing halves the width of the numbers.
    __m128i bytes = _mm_packs_epi32(_mm256_castsi256_si128(__m256i(numbers)),
                                    _mm256_extracti128_si256(__m256i(numbers), 1));
    bytes = lanes == 8 ? bytes : _mm_packs_epi32(bytes, bytes);
    bytes = _mm_packs_epi16(bytes, bytes);
    __builtin_memcpy(to, &bytes, lanes);
#else
    for (int l = 0; l < lanes; ++l)
      to[l] = static_cast<std::uint8_t>(numbers[l]);
#endif
  }

  inline Integers bit_if(const LaneMask holds, const std::uint8_t bit)
  {
    return holds & bit;
  }

  /// The bytes of the chunk that starts at (first, j), in an array with one component.
  class ChunkOfBytes
  {
  public:
    ChunkOfBytes(const NodeView<const std::uint8_t> &array, const int first, const int j)
      : bytes(array.origin + j * array.row_stride + first)
    {
      RSWE_ASSERT(array.n_components == 1 && array.holds(0, first, j) &&
                  array.holds(0, first + chunk - 1, j));
    }

    /// Whether any node has one of the @p bits.
    bool has_any(const std::uint64_t bits) const
    {
      return (any_word([](const std::uint64_t word) { return word; }) & bits * in_each_byte) != 0;
    }

    /// Whether any node is active and no front.
    bool has_smooth_water() const
    {
      static_assert(role::front == 2 * role::active);
      return (any_word([](const std::uint64_t word) { return word & ~(word >> 1); }) &
              role::active * in_each_byte) != 0;
    }

    /// True in the lanes that have, of the @p bits, just those in @p wanted.
    LaneMask has(const Spot at, const std::uint8_t bits, const std::uint8_t wanted) const
    {
      return (load_bytes(bytes + (at.i - at.chunk_start)) & bits) == wanted;
    }
    LaneMask has(const Spot at, const std::uint8_t bit) const { return has(at, bit, bit); }

  private:
    static constexpr std::uint64_t in_each_byte = 0x0101010101010101;

    /// The bits that `of_word` gives for any eight bytes of the chunk.
    template <typename OfWord>
    std::uint64_t any_word(const OfWord &of_word) const
    {
      std::uint64_t found = 0, word = 0;
      for (std::size_t n = 0; n < chunk; n += sizeof(word))
      {
        __builtin_memcpy(&word, bytes + n, sizeof(word));
        found |= of_word(word);
      }
      return found;
    }

    const std::uint8_t *bytes;
  };
}
