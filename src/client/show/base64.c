#include "base64.h"

#include <string.h>

#include "raster/simd_level.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

enum {
    PAIR_COUNT = 64 * 64,
};

/* Two characters for each 12 bits. */
static char pairs[PAIR_COUNT][2];

static void make_pairs(void)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t i = 0; i < PAIR_COUNT; i++) {
        pairs[i][0] = digits[i / 64];
        pairs[i][1] = digits[i % 64];
    }
}

static inline void encode_group(const uint8_t *bytes, char *text)
{
    uint32_t bits = (uint32_t)bytes[0] << 16 | (uint32_t)bytes[1] << 8 | bytes[2];
    memcpy(text, pairs[bits / PAIR_COUNT], 2);
    memcpy(text + 2, pairs[bits % PAIR_COUNT], 2);
}

#ifdef __x86_64__
/* Four groups at a time, by Wojciech Muła's method. Returns the bytes that it has taken. */
__attribute__((target("ssse3"))) static size_t encode_by_vectors(const uint8_t *bytes, size_t size,
                                                                 char *text)
{
    const __m128i order = _mm_setr_epi8(1, 0, 2, 1, 4, 3, 5, 4, 7, 6, 8, 7, 10, 9, 11, 10);
    /* What to add to a value for A to Z, a to z, each digit, the plus and the slash. */
    const __m128i offsets =
        _mm_setr_epi8(65, 71, -4, -4, -4, -4, -4, -4, -4, -4, -4, -4, -19, -16, 0, 0);
    size_t done = 0;
    for (; done + sizeof(__m128i) <= size; done += 12, text += 16) {
        __m128i all = _mm_shuffle_epi8(_mm_loadu_si128((const void *)(bytes + done)), order);
        /* The multiplications shift each six bits into a byte of their own. */
        __m128i values =
            _mm_mulhi_epu16(all & _mm_set1_epi32(0x0fc0fc00), _mm_set1_epi32(0x04000040)) |
            _mm_mullo_epi16(all & _mm_set1_epi32(0x003f03f0), _mm_set1_epi32(0x01000010));
        __m128i ranges = _mm_sub_epi8(_mm_subs_epu8(values, _mm_set1_epi8(51)),
                                      _mm_cmpgt_epi8(values, _mm_set1_epi8(25)));
        _mm_storeu_si128((void *)text, _mm_add_epi8(values, _mm_shuffle_epi8(offsets, ranges)));
    }
    return done;
}
#endif

void base64_encode(const uint8_t *bytes, size_t size, char *text)
{
    uint8_t last[3] = {0};
    if (!pairs[0][0])
        make_pairs();
#ifdef __x86_64__
    size_t done = simd_has_ssse3() ? encode_by_vectors(bytes, size, text) : 0;
    size -= done;
    bytes += done;
    text += base64_length(done);
#endif
    for (; size >= 3; size -= 3, bytes += 3, text += 4)
        encode_group(bytes, text);
    if (size == 0)
        return;
    memcpy(last, bytes, size);
    encode_group(last, text);
    memset(text + size + 1, '=', 3 - size);
}
