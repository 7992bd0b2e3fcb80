#include "scan.h"

#include "raster/simd_level.h"
#include "words.h"

enum {
    WINDOW = 64,
    /* Words and line ends are listed in groups, up to a window's worth past the last. */
    WORD_GROUP = 8,
    LINE_GROUP = 4,
    WINDOW_BATCH = 32,
};

/* A lane's mask for a number of seven digits, which may be past the limit on coordinates. */
#define SEVEN_DIGITS (UINT64_MAX << 8)

_Static_assert((int)READER_SLACK >= WINDOW, "a window is read whole");

bool scan_reserve(struct scan *scan, struct buffer *memory, size_t size)
{
    size_t words = size / 2 + 2 + WINDOW / 2;
    uint32_t *room = (void *)buffer_reserve(memory, (1 + 2 * words) * sizeof *room +
                                                        (1 + size + WINDOW) * sizeof *scan->lines);
    if (!room)
        return false;
    room[0] = 0;
    *scan = (struct scan){room + 1, (void *)(room + 1 + words),
                          (struct line_end *)(room + 1 + 2 * words) + 1, 0};
    scan->lines[-1] = (struct line_end){UINT32_MAX, 0};
    return true;
}

/* Adds to the scan the line that runs from byte `at` to byte `end`. */
static void scan_line(struct scan *scan, const char *text, size_t at, size_t end)
{
    uint32_t count = scan->lines[(ptrdiff_t)scan->line_count - 1].words;
    for (size_t start; at < end; at++) {
        for (start = at; at < end && !is_separator(text[at]);)
            at++;
        if (at == start)
            continue;
        if (!decimal_parse((struct text){text + start, at - start}, &scan->values[count]))
            scan->values[count] = NO_VALUE;
        scan->ends[count++] = (uint32_t)at;
    }
    scan->lines[scan->line_count++] = (struct line_end){(uint32_t)end, count};
}

void scan_any_line(struct scan *scan, struct text line)
{
    scan->line_count = 0;
    scan_line(scan, line.bytes, 0, line.length);
}

static void scan_plainly(struct scan *scan, struct text text)
{
    for (size_t start = 0, at = 0; at < text.length; at++) {
        int8_t byte = (int8_t)text.bytes[at];
        if (byte >= ' ' || byte == '\t')
            continue;
        if (byte != '\n' && byte != '\r')
            return;
        if (byte == '\r' || at == 0 || text.bytes[at - 1] != '\r')
            scan_line(scan, text.bytes, start, at);
        start = at + 1;
    }
}

/* Bit i of each is for byte i of a window. */
struct byte_classes {
    uint64_t letters; /* all that words are made of */
    uint64_t feeds, returns;
    uint64_t stops; /* the other controls but tab, and all beyond ASCII */
};

#if defined(__x86_64__)

#include <immintrin.h>

#define AT_LEVEL(name) name##_avx2
#define TARGET __attribute__((target("avx2,bmi,bmi2,popcnt")))
#define VECTOR_BYTES 32
#define BITS_OF(flags) ((uint64_t)(uint32_t)_mm256_movemask_epi8((__m256i)(flags)))
#define LOW_PRODUCT(lanes, factor) _mm256_mul_epu32((__m256i)(lanes), _mm256_set1_epi64x(factor))
#define HALVES(first, second, which) \
    ((quads)_mm256_permute4x64_pd(   \
        (__m256d)_mm256_shuffle_ps((__m256)(first), (__m256)(second), which), 0xd8))
#define LOW_HALVES(first, second) HALVES(first, second, 0x88)
#define HIGH_HALVES(first, second) HALVES(first, second, 0xdd)
#define LOWEST_BIT _tzcnt_u64
#include "scan_loops.h"

#define AT_LEVEL(name) name##_avx512
#define TARGET                                                                                  \
    __attribute__((target("avx512f,avx512bw,avx512dq,avx512vl,avx512cd,avx512vbmi,avx512vbmi2," \
                          "avx512vpopcntdq,bmi,bmi2,popcnt")))
#define VECTOR_BYTES 64
#define BITS_OF(flags) ((uint64_t)_mm512_movepi8_mask((__m512i)(flags)))
#define EVEN_PLACES ((quads){0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30})
#define LOW_HALVES(first, second) \
    ((quads)_mm512_permutex2var_epi32((__m512i)(first), (__m512i)EVEN_PLACES, (__m512i)(second)))
#define HIGH_HALVES(first, second)                                                  \
    ((quads)_mm512_permutex2var_epi32((__m512i)(first), (__m512i)(EVEN_PLACES + 1), \
                                      (__m512i)(second)))
#define HAS_OWN_STEPS
#include "scan_avx512.h"
#include "scan_loops.h"

#elif defined(__aarch64__)

#include <arm_neon.h>

static inline uint64_t neon_bits_of(uint8x16_t flags)
{
    const uint8x16_t bits = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    flags &= bits;
    return vaddv_u8(vget_low_u8(flags)) | (uint64_t)vaddv_u8(vget_high_u8(flags)) << 8;
}

#define AT_LEVEL(name) name##_neon
#define TARGET
#define VECTOR_BYTES 16
#define BITS_OF(flags) neon_bits_of((uint8x16_t)(flags))
#define LOW_PRODUCT(lanes, factor) vmull_n_u32(vmovn_u64((uint64x2_t)(lanes)), factor)
#define LOW_HALVES(first, second) ((quads)vuzp1q_u32((uint32x4_t)(first), (uint32x4_t)(second)))
#define HIGH_HALVES(first, second) ((quads)vuzp2q_u32((uint32x4_t)(first), (uint32x4_t)(second)))
#define LOWEST_BIT(bits) ((bits) ? (uint64_t)__builtin_ctzll(bits) : WINDOW)
#include "scan_loops.h"

#endif

void scan_ascii_lines(struct scan *scan, struct text text)
{
    static void (*const levels[SIMD_LEVEL_COUNT])(struct scan *, struct text) = {
        [SIMD_PLAIN] = scan_plainly,
#if defined(__x86_64__)
        [SIMD_AVX2] = scan_lines_avx2,
        [SIMD_AVX512] = scan_lines_avx512,
#elif defined(__aarch64__)
        [SIMD_NEON] = scan_lines_neon,
#endif
    };
    scan->line_count = 0;
    levels[simd_level](scan, text);
}
