#include "base64.h"

#include <string.h>

#include "raster/simd_level.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

int base64_value(char character)
{
    if (character >= 'A' && character <= 'Z')
        return character - 'A';
    if (character >= 'a' && character <= 'z')
        return character - 'a' + 26;
    if (character >= '0' && character <= '9')
        return character - '0' + 52;
    return character == '+' ? 62 : character == '/' ? 63 : BASE64_INVALID;
}

#ifdef __x86_64__
/* Four groups at a time, by Wojciech Muła's method: a character's two halves index small tables. */
__attribute__((target("ssse3"))) static size_t decode_by_vectors(const char *text, size_t groups,
                                                                 uint8_t *bytes)
{
    /* A bit for each row of ASCII, and for each column the rows in which it is not base64. */
    const __m128i rows = _mm_setr_epi8(1, 1, 2, 4, 8, 16, 8, 16, 1, 1, 1, 1, 1, 1, 1, 1);
    const __m128i refused = _mm_setr_epi8(11, 3, 3, 3, 3, 3, 3, 3, 3, 3, 7, 21, 23, 23, 23, 21);
    /* What to add in each row. The slash takes the row before its own. */
    const __m128i offsets = _mm_setr_epi8(0, 16, 19, 4, -65, -65, -71, -71, 0, 0, 0, 0, 0, 0, 0, 0);
    const __m128i order = _mm_setr_epi8(2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, 0, 0, 0, 0);
    const __m128i half = _mm_set1_epi8(15);
    size_t done = 0;
    for (; done + 4 <= groups; done += 4) {
        __m128i all = _mm_loadu_si128((const void *)(text + 4 * done));
        __m128i row = _mm_srli_epi32(all, 4) & half;
        __m128i bad = _mm_shuffle_epi8(rows, row) & _mm_shuffle_epi8(refused, all & half);
        if (_mm_movemask_epi8(_mm_cmpgt_epi8(bad, _mm_setzero_si128())))
            break;
        row = _mm_add_epi8(row, _mm_cmpeq_epi8(all, _mm_set1_epi8('/')));
        all = _mm_add_epi8(all, _mm_shuffle_epi8(offsets, row));
        all = _mm_madd_epi16(_mm_maddubs_epi16(all, _mm_set1_epi16(0x0140)),
                             _mm_set1_epi32(0x00011000));
        _mm_storeu_si128((void *)(bytes + 3 * done), _mm_shuffle_epi8(all, order));
    }
    return done;
}
#endif

size_t base64_decode(const char *text, size_t groups, uint8_t *bytes)
{
    static int8_t values[256];
    size_t done = 0;
    for (int i = values[0] ? 256 : 0; i < 256; i++)
        values[i] = (int8_t)base64_value((char)i);
#ifdef __x86_64__
    if (simd_has_ssse3())
        done = decode_by_vectors(text, groups, bytes);
#endif
    for (; done < groups; done++) {
        const uint8_t *group = (const uint8_t *)text + 4 * done;
        uint32_t bits = (uint32_t)values[group[0]] << 18 | (uint32_t)values[group[1]] << 12 |
                        (uint32_t)values[group[2]] << 6 | (uint32_t)values[group[3]];
        if (bits >> 24)
            break;
        bits = __builtin_bswap32(bits << 8);
        memcpy(bytes + 3 * done, &bits, sizeof bits);
    }
    return done;
}
