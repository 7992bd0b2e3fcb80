/*
 * scan_ascii_lines() in vectors. scan.c includes this once for each level, having defined the
 * macros that are undefined at the end.
 */

#define signed_bytes AT_LEVEL(signed_bytes)
#define pairs AT_LEVEL(pairs)
#define quads AT_LEVEL(quads)
#define lanes AT_LEVEL(lanes)
#define reals AT_LEVEL(reals)
#define results AT_LEVEL(results)
#define LEVEL_INLINE TARGET ALWAYS_INLINE

typedef int8_t signed_bytes __attribute__((vector_size(VECTOR_BYTES)));
typedef uint16_t pairs __attribute__((vector_size(VECTOR_BYTES)));
typedef uint32_t quads __attribute__((vector_size(VECTOR_BYTES)));
/* A lane holds the eight bytes before a word's end, so its last byte is the highest. */
typedef uint64_t lanes __attribute__((vector_size(VECTOR_BYTES)));
typedef double reals __attribute__((vector_size(VECTOR_BYTES)));
typedef int32_t results __attribute__((vector_size(VECTOR_BYTES / 2)));

LEVEL_INLINE struct byte_classes AT_LEVEL(classify)(const char *window)
{
    struct byte_classes classes = {0};
#pragma GCC unroll 4
    for (unsigned at = 0; at < WINDOW; at += VECTOR_BYTES) {
        signed_bytes bytes;
        memcpy(&bytes, window + at, sizeof bytes);
        classes.letters |= BITS_OF((bytes > ' ') & (bytes != ',')) << at;
        classes.feeds |= BITS_OF(bytes == '\n') << at;
        classes.returns |= BITS_OF(bytes == '\r') << at;
        classes.stops |= BITS_OF((bytes < ' ') & (bytes != '\t')) << at;
        classes.points |= BITS_OF(bytes == '.') << at;
    }
    classes.stops &= ~(classes.feeds | classes.returns);
    return classes;
}

#ifndef HAS_OWN_STEPS

/* Each byte holds a digit's value. */
LEVEL_INLINE lanes AT_LEVEL(value_of)(lanes digits)
{
    quads twos = (quads)((pairs)digits * (10 << 8 | 1) >> 8);
    lanes fours = (lanes)((twos * (100 << 16 | 1)) >> 16);
    return (lanes)LOW_PRODUCT(fours, 10000) + (fours >> 32);
}

/* Below 2^52, a whole number added to 2^52 is the low bits of the double. */
LEVEL_INLINE reals AT_LEVEL(as_reals)(lanes wholes)
{
    return (reals)(wholes | UINT64_C(0x4330000000000000)) - 0x1p52;
}

/* Reads [-]DIGITS[.DIGITS] of up to seven bytes. So few places cannot come near a tie. */
LEVEL_INLINE results AT_LEVEL(convert)(lanes text, bool has_points)
{
    const signed_bytes bytes = (signed_bytes)text;
    lanes outside = (lanes)((bytes <= ' ') | (bytes == ','));
    outside |= outside >> 8;
    outside |= outside >> 16;
    outside |= outside >> 32;
    lanes digits = (lanes)((bytes >= '0') & (bytes <= '9')) & ~outside;
    lanes minus = (lanes)(bytes == '-') & outside << 8 & ~outside;
    lanes wrong = ~(outside | digits | minus) | (~outside & 1);
    lanes values = text & digits & EACH_BYTE(0x0f);
    if (has_points) {
        lanes point = (lanes)(bytes == '.') & ~outside;
        lanes one = point & EACH_BYTE(1);
        lanes has_none = (lanes)(one == 0);
        lanes before = values & (one - 1) & ~has_none;
        wrong = (wrong & ~point) | (one & (one - 1)) | (~outside & 1);
        /*
         * The digits before the point move up into the point's byte. The same lane with only a 1 in
         * that byte is the power of ten to divide by.
         */
        reals whole = AT_LEVEL(as_reals)(AT_LEVEL(value_of)((values ^ before) | before << 8));
        reals divisor = AT_LEVEL(as_reals)(AT_LEVEL(value_of)(one) - has_none);
        values = (lanes)(whole * FIXED_ONE / divisor + 0x1p52) & UINT32_MAX;
    } else {
        values = AT_LEVEL(value_of)(values) << FIXED_SHIFT;
    }
    lanes is_good = (lanes)(wrong == 0) & (lanes)(digits != 0) & (lanes)(digits != SEVEN_DIGITS);
    lanes is_negative = (lanes)(minus != 0);
    values = (values ^ is_negative) - is_negative;
    return __builtin_convertvector((values & is_good) | ((uint32_t)NO_VALUE & ~is_good), results);
}

/*
 * Words and lines are listed in whole groups, as a loop that ended at the last bit would be
 * mispredicted.
 */
LEVEL_INLINE void AT_LEVEL(list_words)(uint64_t bits, const char *window, uint32_t at,
                                       uint32_t *ends, uint64_t *texts)
{
    for (; bits != 0; ends += WORD_GROUP, texts += WORD_GROUP) {
#pragma GCC unroll 8
        for (size_t i = 0; i < WORD_GROUP; i++, bits &= bits - 1) {
            uint64_t end = LOWEST_BIT(bits);
            ends[i] = at + (uint32_t)end;
            memcpy(&texts[i], window + end - sizeof *texts, sizeof *texts);
            /* Without this barrier the compiler gathers the group in a vector, which is slower. */
            __asm__("" ::: "memory");
        }
    }
}

LEVEL_INLINE void AT_LEVEL(list_lines)(uint64_t bits, uint64_t word_ends, struct line_end first,
                                       struct line_end *lines)
{
    for (; bits != 0; lines += LINE_GROUP) {
#pragma GCC unroll 4
        for (size_t i = 0; i < LINE_GROUP; i++, bits &= bits - 1) {
            lines[i].at = first.at + (uint32_t)LOWEST_BIT(bits);
            lines[i].words =
                first.words + (uint32_t)__builtin_popcountll(word_ends & (bits ^ (bits - 1)));
            __asm__("" ::: "memory");
        }
    }
}

#endif

LEVEL_INLINE void AT_LEVEL(convert_all)(const uint64_t *texts, size_t count, bool has_points,
                                        fixed *values)
{
    for (size_t i = 0; i < count; i += VECTOR_BYTES / sizeof *texts) {
        lanes text;
        memcpy(&text, texts + i, sizeof text);
        results some =
            (results)(has_points ? AT_LEVEL(convert)(text, true) : AT_LEVEL(convert)(text, false));
        memcpy(values + i, &some, sizeof some);
    }
}

TARGET static void AT_LEVEL(scan_lines)(struct scan *scan, struct text text)
{
    uint64_t texts[WORD_BATCH + WINDOW / 2 + WORD_GROUP];
    /* A lane may start before the text does. */
    char start[sizeof *texts + WINDOW] = "        ";
    const char *window = memcpy(start + sizeof *texts, text.bytes, WINDOW);
    struct byte_classes last = {0};
    uint64_t points = 0;
    size_t words = 0;
    size_t converted = 0;
    size_t lines = 0;
    for (size_t at = 0; last.stops == 0; at += WINDOW, window = text.bytes + at) {
        struct byte_classes classes = AT_LEVEL(classify)(window);
        classes.stops |= text.length - at < WINDOW ? UINT64_C(1) << (text.length - at) : 0;
        uint64_t is_before_stop = (classes.stops - 1) & ~classes.stops;
        uint64_t word_ends =
            (classes.letters << 1 | last.letters >> 63) & ~classes.letters & is_before_stop;
        uint64_t line_ends =
            (classes.returns | (classes.feeds & ~(classes.returns << 1 | last.returns >> 63))) &
            is_before_stop;
        AT_LEVEL(list_words)
        (word_ends, window, (uint32_t)at, scan->ends + words, texts + (words - converted));
        AT_LEVEL(list_lines)
        (line_ends, word_ends, (struct line_end){(uint32_t)at, (uint32_t)words},
         scan->lines + lines);
        words += (size_t)__builtin_popcountll(word_ends);
        lines += (size_t)__builtin_popcountll(line_ends);
        points |= classes.points;
        last = classes;
        if (words - converted >= WORD_BATCH || classes.stops != 0) {
            AT_LEVEL(convert_all)(texts, words - converted, points != 0, scan->values + converted);
            converted = words;
        }
    }
    scan->line_count = lines;
}

#undef signed_bytes
#undef pairs
#undef quads
#undef lanes
#undef reals
#undef results
#undef LEVEL_INLINE
#undef AT_LEVEL
#undef TARGET
#undef VECTOR_BYTES
#undef BITS_OF
#undef LOW_PRODUCT
#undef LOWEST_BIT
#undef HAS_OWN_STEPS
