#include "kernels.h"

#ifdef __x86_64__

#include <immintrin.h>

#define TARGET __attribute__((target("avx2,bmi,bmi2,popcnt")))
#define VECTOR_BYTES 32
#define SHORT_LANES 16

#define KERNELS avx2_kernels
#include "stroke_loops.h"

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

VECTOR_INLINE __m256i ceiling_pair(doubles low, doubles high)
{
    __m256i both = _mm256_set_m128i(_mm256_cvtpd_epi32(_mm256_ceil_pd(high)),
                                    _mm256_cvtpd_epi32(_mm256_ceil_pd(low)));
    return (__m256i)((words)both & UINT16_MAX);
}

VECTOR_INLINE shorts shorts_ceiling(const doubles values[DOUBLE_VECTORS])
{
    return (shorts)_mm256_packus_epi32(ceiling_pair(values[0], values[2]),
                                       ceiling_pair(values[1], values[3]));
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
    shorts skipped = shorts_lesser((shorts)_mm256_subs_epu16((__m256i)from, (__m256i)left),
                                   shorts_all(SAMPLES_ACROSS));
    __m256i each = _mm256_subs_epu8((__m256i)(skipped | skipped << 8), _mm256_set1_epi16(0x0800));
    return (shorts)_mm256_shuffle_epi8(bytes, _mm256_min_epu8(each, _mm256_set1_epi8(8)));
}

VECTOR_INLINE uint32_t count_bits(const shorts cell[SHORT_VECTORS])
{
    uint32_t count = 0;
    UNROLLED
    for (size_t i = 0; i < sizeof *cell; i += sizeof(uint64_t)) {
        uint64_t word;
        memcpy(&word, (const char *)cell + i, sizeof word);
        count += (uint32_t)__builtin_popcountll(word);
    }
    return count;
}

#endif
