#include "kernels.h"

#ifdef __x86_64__

#include <immintrin.h>

#define TARGET __attribute__((target("avx2,bmi,bmi2,popcnt")))
#define VECTOR_BYTES 32
#define SHORT_LANES 16

#define KERNELS avx2_kernels
#include "all_loops.h"

VECTOR_INLINE floats floats_root(floats value)
{
    return _mm256_sqrt_ps(value);
}

VECTOR_INLINE floats floats_look_up(const float *table, uint32_t size, words index)
{
    (void)size;
    return _mm256_i32gather_ps(table, (__m256i)index, sizeof *table);
}

VECTOR_INLINE doubles doubles_root(doubles value)
{
    return _mm256_sqrt_pd(value);
}

VECTOR_INLINE doubles doubles_lesser(doubles a, doubles b)
{
    return _mm256_min_pd(a, b);
}

VECTOR_INLINE doubles doubles_greater(doubles a, doubles b)
{
    return _mm256_max_pd(a, b);
}

VECTOR_INLINE doubles doubles_ceiling(doubles value)
{
    return _mm256_ceil_pd(value);
}

VECTOR_INLINE words words_lesser(words a, words b)
{
    return (words)_mm256_min_epu32((__m256i)a, (__m256i)b);
}

VECTOR_INLINE __m256i within_pair(doubles low, doubles high)
{
    return (__m256i)((words)_mm256_shuffle_ps((__m256)low, (__m256)high, 0xdd) & UINT16_MAX);
}

VECTOR_INLINE shorts shorts_within(const doubles values[DOUBLE_VECTORS])
{
    __m256i packed =
        _mm256_packus_epi32(within_pair(values[0], values[1]), within_pair(values[2], values[3]));
    return (shorts)_mm256_permutevar8x32_epi32(packed, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
}

VECTOR_INLINE shorts shorts_beyond(shorts a, shorts b)
{
    return (shorts)_mm256_subs_epu16((__m256i)a, (__m256i)b);
}

VECTOR_INLINE shorts shorts_lesser(shorts a, shorts b)
{
    return (shorts)_mm256_min_epu16((__m256i)a, (__m256i)b);
}

VECTOR_INLINE uint16_t shorts_least(shorts value)
{
    __m128i half = _mm_min_epu16(_mm256_castsi256_si128((__m256i)value),
                                 _mm256_extracti128_si256((__m256i)value, 1));
    return (uint16_t)_mm_cvtsi128_si32(_mm_minpos_epu16(half));
}

/* There is no shift for each short, so each of its bytes is looked up. */
VECTOR_INLINE shorts shorts_bits_from(shorts from, shorts left)
{
    const __m256i bytes =
        _mm256_broadcastsi128_si256(_mm_set_epi64x(0, (long long)0x80c0e0f0f8fcfeffU));
    shorts skipped = shorts_lesser(shorts_beyond(from, left), shorts_all(SAMPLES_ACROSS));
    __m256i each = _mm256_subs_epu8((__m256i)(skipped | skipped << 8), _mm256_set1_epi16(0x0800));
    return (shorts)_mm256_shuffle_epi8(bytes, _mm256_min_epu8(each, _mm256_set1_epi8(8)));
}

VECTOR_INLINE shorts shorts_bit_counts(shorts value)
{
    const __m256i counts =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    return (shorts)_mm256_shuffle_epi8(counts, (__m256i)(value & 0x0f0f)) +
           (shorts)_mm256_shuffle_epi8(counts, (__m256i)(value >> 4 & 0x0f0f));
}

/* The sums of four cells' low halves, and then of their high halves. */
VECTOR_INLINE __m256i sum_four(const shorts *cells)
{
    __m256i quarters[4];
    UNROLLED
    for (size_t i = 0; i < 4; i++)
        quarters[i] = _mm256_sad_epu8((__m256i)cells[i], _mm256_setzero_si256());
    __m256i packed = _mm256_packus_epi32(_mm256_packus_epi32(quarters[0], quarters[1]),
                                         _mm256_packus_epi32(quarters[2], quarters[3]));
    return _mm256_madd_epi16(packed, _mm256_set1_epi16(1));
}

VECTOR_INLINE words sum_each(const shorts cells[LANES * SHORT_VECTORS])
{
    __m256i first = sum_four(cells);
    __m256i second = sum_four(cells + 4);
    return (words)_mm256_blend_epi32(first, second, 0xf0) +
           (words)_mm256_permute2x128_si256(first, second, 0x21);
}

#endif
