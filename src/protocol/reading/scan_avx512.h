/* The steps of scan_loops.h that AVX-512's byte shuffles and masks do in far fewer instructions. */

#define BYTES(value) _mm512_set1_epi8(value)
#define LANES(value) _mm512_set1_epi64((int64_t)(value))

typedef uint64_t eight_lanes __attribute__((vector_size(64)));

/* Hidden from gcc, whose own way to set every bit waits for the register's last value. */
TARGET ALWAYS_INLINE __m512i all_ones(void)
{
    __m512i ones = LANES(-1);
    __asm__("" : "+v"(ones));
    return ones;
}

/* The places of the bits that are set, as bytes from the lowest up. */
TARGET ALWAYS_INLINE __m512i places_of(uint64_t bits)
{
    const __m512i places = _mm512_set_epi64(
        0x3f3e3d3c3b3a3938, 0x3736353433323130, 0x2f2e2d2c2b2a2928, 0x2726252423222120,
        0x1f1e1d1c1b1a1918, 0x1716151413121110, 0x0f0e0d0c0b0a0908, 0x0706050403020100);
    /* Merging, as the zeroing form has a false dependency on some processors. */
    return _mm512_mask_compress_epi8(places, bits, places);
}

/* Each lane filled with one of the bytes from `first` on. */
TARGET ALWAYS_INLINE __m512i spread(__m512i bytes, uint64_t first)
{
    const uint64_t one = EACH_BYTE(1);
    eight_lanes order = ((eight_lanes){0, 1, 2, 3, 4, 5, 6, 7} + first) * one;
    return _mm512_permutexvar_epi8((__m512i)order, bytes);
}

TARGET ALWAYS_INLINE void list_words_avx512(uint64_t bits, const char *window, uint32_t at,
                                            uint32_t *ends, uint64_t *texts)
{
    const __m512i places = places_of(bits);
    const __m512i low = _mm512_loadu_si512(window - sizeof *texts);
    const __m512i high =
        _mm512_zextsi128_si512(_mm_loadl_epi64((const void *)(window + WINDOW - sizeof *texts)));
    const __m512i start = _mm512_set1_epi32((int)at);
    _mm512_storeu_si512(
        ends, _mm512_add_epi32(start, _mm512_cvtepu8_epi32(_mm512_castsi512_si128(places))));
    _mm512_storeu_si512(
        ends + 16,
        _mm512_add_epi32(start, _mm512_cvtepu8_epi32(_mm512_extracti32x4_epi32(places, 1))));
#pragma GCC unroll 4
    for (uint64_t word = 0; word < WINDOW / 2; word += 8) {
        __m512i order = _mm512_add_epi8(spread(places, word), LANES(0x0706050403020100));
        _mm512_storeu_si512(texts + word, _mm512_permutex2var_epi8(low, order, high));
    }
}

TARGET ALWAYS_INLINE void list_lines_avx512(uint64_t bits, uint64_t word_ends,
                                            struct line_end first, struct line_end *lines)
{
    const __m512i start = LANES((uint64_t)first.words << 32 | first.at);
    __m512i places = places_of(bits);
    for (int left = __builtin_popcountll(bits);; left -= 8, lines += 8) {
        __m512i at = _mm512_cvtepu8_epi64(_mm512_castsi512_si128(places));
        __m512i words = _mm512_popcnt_epi64(_mm512_sllv_epi64(LANES(word_ends), at ^ LANES(63)));
        _mm512_storeu_si512(lines, _mm512_add_epi32(start, at | _mm512_slli_epi64(words, 32)));
        if (left <= 8)
            return;
        places = _mm512_alignr_epi64(places, places, 1);
    }
}

/* Each byte holds a digit's value. */
TARGET ALWAYS_INLINE __m512i value_of_avx512(__m512i digits)
{
    __m512i twos = _mm512_maddubs_epi16(digits, _mm512_set1_epi16(1 << 8 | 10));
    __m512i fours = _mm512_madd_epi16(twos, _mm512_set1_epi32(1 << 16 | 100));
    return _mm512_add_epi64(_mm512_mul_epu32(fours, LANES(10000)), _mm512_srli_epi64(fours, 32));
}

/* `one` is 1 in the point's byte, or 0. The digits before the point move up into its place. */
TARGET ALWAYS_INLINE __m512i fraction_of(__m512i digits, __m512i one)
{
    __mmask8 has_point = _mm512_test_epi64_mask(one, one);
    __m512i before = _mm512_maskz_and_epi64(has_point, digits, one + all_ones());
    __m512i whole = value_of_avx512((digits ^ before) | _mm512_slli_epi64(before, 8));
    __m512i divisor = _mm512_mask_mov_epi64(LANES(1), has_point, value_of_avx512(one));
    return _mm512_cvtpd_epi64(_mm512_cvtepi64_pd(_mm512_slli_epi64(whole, FIXED_SHIFT)) /
                              _mm512_cvtepi64_pd(divisor));
}

TARGET ALWAYS_INLINE __m256i convert_avx512(eight_lanes lanes)
{
    const __m512i text = (__m512i)lanes;
    __m512i gaps = _mm512_movm_epi8(_mm512_cmple_epi8_mask(text, BYTES(' ')) |
                                    _mm512_cmpeq_epi8_mask(text, BYTES(',')));
    __m512i bits = _mm512_lzcnt_epi64(gaps);
    __m512i first =
        _mm512_srlv_epi64(LANES(UINT64_C(0xff) << 56), _mm512_sub_epi64(bits, LANES(8)));
    __m512i inside = ~_mm512_srlv_epi64(all_ones(), bits);
    __mmask8 is_negative = _mm512_testn_epi64_mask(text ^ BYTES('-'), first);
    __m512i places = _mm512_mask_xor_epi64(inside, is_negative, inside, first);
    __mmask8 is_good = _mm512_test_epi64_mask(gaps, gaps);
    __m512i point = _mm512_maskz_mov_epi8(_mm512_cmpeq_epi8_mask(text, BYTES('.')), places);
    __m512i one = point & BYTES(1);
    places ^= point;
    is_good = _mm512_mask_testn_epi64_mask(is_good, one, one + all_ones());
    __m512i digits = (text ^ BYTES('0')) & places;
    is_good = _mm512_mask_testn_epi64_mask(is_good, _mm512_subs_epu8(digits, BYTES(9)), places);
    is_good = _mm512_mask_test_epi64_mask(is_good, places, places);
    is_good = _mm512_mask_cmpneq_epi64_mask(is_good, places, LANES(SEVEN_DIGITS));
    __m256i values = _mm512_cvtepi64_epi32(fraction_of(digits, one));
    values = _mm256_mask_sub_epi32(values, is_negative, _mm256_setzero_si256(), values);
    return _mm256_mask_mov_epi32(_mm256_set1_epi32(NO_VALUE), is_good, values);
}

#undef BYTES
#undef LANES
