#include "kernels.h"

#ifdef __x86_64__

#include <immintrin.h>

#define TARGET                                                                              \
    __attribute__((target("avx512bw,avx512dq,avx512vl,avx512vbmi,avx512vpopcntdq,bmi,bmi2," \
                          "popcnt")))
#define VECTOR_BYTES 64
#define SHORT_LANES 16
#define HAS_MASKS

#define KERNELS avx512_kernels
#include "all_loops.h"

VECTOR_INLINE floats floats_root(floats value)
{
    return _mm512_sqrt_ps(value);
}

/* Permutes beat a gather for a small table. */
VECTOR_INLINE floats floats_look_up(const float *table, uint32_t size, words index)
{
    __m512i at = (__m512i)index;
    if (size > 64)
        return _mm512_i32gather_ps(at, table, sizeof *table);
    return _mm512_mask_blend_ps(
        _mm512_test_epi32_mask(at, _mm512_set1_epi32(32)),
        _mm512_permutex2var_ps(_mm512_loadu_ps(table), at, _mm512_loadu_ps(table + 16)),
        _mm512_permutex2var_ps(_mm512_loadu_ps(table + 32), at, _mm512_loadu_ps(table + 48)));
}

/* Unpacking undoes the order that packing makes. */
VECTOR_INLINE void look_up_planes(const struct byte_planes *planes, const words indices[3],
                                  floats found[3])
{
    __m512i at = _mm512_packus_epi16(_mm512_packus_epi32((__m512i)indices[0], (__m512i)indices[1]),
                                     _mm512_packus_epi32((__m512i)indices[2], (__m512i)indices[2]));
    __mmask64 is_upper = _mm512_movepi8_mask(at);
    __m512i bytes[4];
    UNROLLED
    for (size_t i = 0; i < 4; i++) {
        const __m512i *plane = (const __m512i *)planes->bytes[i];
        bytes[i] =
            _mm512_mask_blend_epi8(is_upper, _mm512_permutex2var_epi8(plane[0], at, plane[1]),
                                   _mm512_permutex2var_epi8(plane[2], at, plane[3]));
    }
    __m512i low = _mm512_unpacklo_epi8(bytes[0], bytes[1]);
    __m512i high = _mm512_unpacklo_epi8(bytes[2], bytes[3]);
    found[0] = (floats)_mm512_unpacklo_epi16(low, high);
    found[1] = (floats)_mm512_unpackhi_epi16(low, high);
    found[2] = (floats)_mm512_unpacklo_epi16(_mm512_unpackhi_epi8(bytes[0], bytes[1]),
                                             _mm512_unpackhi_epi8(bytes[2], bytes[3]));
}

VECTOR_INLINE doubles doubles_root(doubles value)
{
    return _mm512_sqrt_pd(value);
}

VECTOR_INLINE doubles doubles_lesser(doubles a, doubles b)
{
    return _mm512_min_pd(a, b);
}

VECTOR_INLINE doubles doubles_greater(doubles a, doubles b)
{
    return _mm512_max_pd(a, b);
}

VECTOR_INLINE doubles doubles_ceiling(doubles value)
{
    return _mm512_roundscale_pd(value, _MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC);
}

VECTOR_INLINE words words_lesser(words a, words b)
{
    return (words)_mm512_min_epu32((__m512i)a, (__m512i)b);
}

VECTOR_INLINE shorts shorts_within(const doubles values[DOUBLE_VECTORS])
{
    const shorts places = {2, 6, 10, 14, 18, 22, 26, 30, 34, 38, 42, 46, 50, 54, 58, 62};
    return (shorts)_mm512_castsi512_si256(_mm512_permutex2var_epi16(
        (__m512i)values[0], _mm512_castsi256_si512((__m256i)places), (__m512i)values[1]));
}

VECTOR_INLINE shorts shorts_beyond(shorts a, shorts b)
{
    return (shorts)_mm256_subs_epu16((__m256i)a, (__m256i)b);
}

VECTOR_INLINE shorts shorts_bit_counts(shorts value)
{
    return (shorts)_mm256_popcnt_epi64((__m256i)value);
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

VECTOR_INLINE shorts shorts_bits_from(shorts from, shorts left)
{
    return (shorts)_mm256_sllv_epi16(_mm256_set1_epi16(-1), (__m256i)shorts_beyond(from, left));
}

VECTOR_INLINE words masked_load(size_t size, const uint8_t *first, uint32_t mask)
{
    if (size == 4)
        return (words)_mm512_maskz_loadu_epi32((__mmask16)mask, first);
    return (words)_mm512_cvtepu16_epi32(_mm256_maskz_loadu_epi16((__mmask16)mask, first));
}

VECTOR_INLINE void masked_store(size_t size, uint8_t *first, uint32_t mask, words pixels)
{
    if (size == 4)
        _mm512_mask_storeu_epi32(first, (__mmask16)mask, (__m512i)pixels);
    else
        _mm256_mask_storeu_epi16(first, (__mmask16)mask, _mm512_cvtepi32_epi16((__m512i)pixels));
}

VECTOR_INLINE shorts shorts_reversed(shorts value)
{
    const shorts order = {15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0};
    return (shorts)_mm256_permutexvar_epi16((__m256i)order, (__m256i)value);
}

VECTOR_INLINE uint32_t lines_holding(shorts first, shorts end, shorts sample)
{
    return _mm256_mask_cmplt_epu16_mask(_mm256_cmple_epu16_mask((__m256i)first, (__m256i)sample),
                                        (__m256i)sample, (__m256i)end);
}

VECTOR_INLINE words bytes_load(const uint8_t *first, int32_t count)
{
    return (words)_mm512_cvtepu8_epi32(_mm_maskz_loadu_epi8((__mmask16)((1U << count) - 1), first));
}

/* Merging into the input avoids a false dependency on some processors. */
VECTOR_INLINE size_t list_unless_zero(words places, words values, uint32_t *place_list,
                                      void *value_list)
{
    __mmask16 kept = _mm512_test_epi32_mask((__m512i)values, (__m512i)values);
    words_store(place_list,
                (words)_mm512_mask_compress_epi32((__m512i)places, kept, (__m512i)places));
    words_store(value_list,
                (words)_mm512_mask_compress_epi32((__m512i)values, kept, (__m512i)values));
    return (size_t)__builtin_popcount(kept);
}

/* The sums of four cells' quarters, 32 bits each. */
VECTOR_INLINE __m512i sum_four(const shorts *cells)
{
    __m512i pairs[2];
    UNROLLED
    for (size_t i = 0; i < 2; i++) {
        __m512i first = _mm512_castsi256_si512((__m256i)cells[2 * i]);
        pairs[i] = _mm512_sad_epu8(_mm512_inserti64x4(first, (__m256i)cells[2 * i + 1], 1),
                                   _mm512_setzero_si512());
    }
    return _mm512_packus_epi32(pairs[0], pairs[1]);
}

VECTOR_INLINE words sum_each(const shorts cells[LANES * SHORT_VECTORS])
{
    __m512i fours[4];
    UNROLLED
    for (size_t i = 0; i < 4; i++)
        fours[i] = sum_four(cells + 4 * i);
    __m512i bytes = _mm512_packus_epi16(_mm512_packus_epi32(fours[0], fours[1]),
                                        _mm512_packus_epi32(fours[2], fours[3]));
    /* Packing has left the quarters of cell 2i + j at bytes 2i + 32j + 0, 1, 16 and 17. */
    words cell = words_counting();
    words order = ((cell & ~1U) + (cell & 1) * 32) * 0x01010101 + 0x11100100;
    __m512i halves =
        _mm512_maddubs_epi16(_mm512_permutexvar_epi8((__m512i)order, bytes), _mm512_set1_epi8(1));
    return (words)_mm512_madd_epi16(halves, _mm512_set1_epi16(1));
}

#endif
