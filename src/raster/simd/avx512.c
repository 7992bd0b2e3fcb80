#include "avx512.h"

#ifdef __x86_64__

#include <immintrin.h>

#define TARGET __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl,bmi,bmi2,popcnt")))
#define VECTOR_BYTES 64
#define SHORT_LANES 16
#define HAS_MASKS

#include "stroke_loops.h"

VECTOR_INLINE floats floats_root(floats value)
{
    return _mm512_sqrt_ps(value);
}

VECTOR_INLINE floats look_up_64(const float *table, __m512i index, __mmask16 upper)
{
    return _mm512_mask_blend_ps(
        upper, _mm512_permutex2var_ps(_mm512_loadu_ps(table), index, _mm512_loadu_ps(table + 16)),
        _mm512_permutex2var_ps(_mm512_loadu_ps(table + 32), index, _mm512_loadu_ps(table + 48)));
}

/* Permutes beat a gather for a small table. Every table has room for 256 entries. */
VECTOR_INLINE floats floats_look_up(const float *table, uint32_t size, words index)
{
    __m512i at = (__m512i)index;
    if (size > 256)
        return _mm512_i32gather_ps(at, table, sizeof *table);
    __mmask16 bit_5 = _mm512_test_epi32_mask(at, _mm512_set1_epi32(32));
    if (size <= 64)
        return look_up_64(table, at, bit_5);
    __mmask16 bit_6 = _mm512_test_epi32_mask(at, _mm512_set1_epi32(64));
    return _mm512_mask_blend_ps(_mm512_test_epi32_mask(at, _mm512_set1_epi32(128)),
                                _mm512_mask_blend_ps(bit_6, look_up_64(table, at, bit_5),
                                                     look_up_64(table + 64, at, bit_5)),
                                _mm512_mask_blend_ps(bit_6, look_up_64(table + 128, at, bit_5),
                                                     look_up_64(table + 192, at, bit_5)));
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

/* Adding 1.5 * 2^52 leaves a whole number in the lowest bits. */
VECTOR_INLINE __m512i ceiling_bits(doubles value)
{
    return (__m512i)_mm512_add_round_pd(value, _mm512_set1_pd(0x1.8p52),
                                        _MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC);
}

VECTOR_INLINE shorts shorts_ceiling(const doubles values[DOUBLE_VECTORS])
{
    const shorts lowest = {0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56, 60};
    return (shorts)_mm512_castsi512_si256(_mm512_permutex2var_epi16(
        ceiling_bits(values[0]), _mm512_castsi256_si512((__m256i)lowest), ceiling_bits(values[1])));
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
    return (shorts)_mm256_sllv_epi16(_mm256_set1_epi16(-1),
                                     _mm256_subs_epu16((__m256i)from, (__m256i)left));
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

VECTOR_INLINE uint32_t lines_holding(shorts first, shorts end, shorts sample)
{
    return _mm256_mask_cmplt_epu16_mask(_mm256_cmple_epu16_mask((__m256i)first, (__m256i)sample),
                                        (__m256i)sample, (__m256i)end);
}

VECTOR_INLINE size_t list_bytes(const uint8_t *bytes, int32_t count, uint32_t place,
                                uint32_t *places, uint32_t *values)
{
    __m512i all = _mm512_cvtepu8_epi32(_mm_maskz_loadu_epi8((__mmask16)((1U << count) - 1), bytes));
    __mmask16 kept = _mm512_test_epi32_mask(all, all);
    /* Merging into the input avoids a false dependency on some processors. */
    __m512i each = (__m512i)(words_counting() + place);
    words_store(places, (words)_mm512_mask_compress_epi32(each, kept, each));
    words_store(values, (words)_mm512_mask_compress_epi32(all, kept, all));
    return (size_t)__builtin_popcount(kept);
}

const struct kernels *avx512_kernels(void)
{
    __builtin_cpu_init();
    bool is_there = __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
                    __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("bmi2");
    return is_there ? &vector_kernels : NULL;
}

#else

const struct kernels *avx512_kernels(void)
{
    return NULL;
}

#endif
