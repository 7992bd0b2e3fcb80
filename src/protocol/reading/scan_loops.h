/*
 * scan_ascii_lines() in vectors. scan.c includes this once for each level, having defined the
 * macros that are undefined at the end.
 */

#define signed_bytes AT_LEVEL(signed_bytes)
#define pairs AT_LEVEL(pairs)
#define quads AT_LEVEL(quads)
#define ints AT_LEVEL(ints)
#define floats AT_LEVEL(floats)
#define lanes AT_LEVEL(lanes)
#define reals AT_LEVEL(reals)
#define results AT_LEVEL(results)
#define LEVEL_INLINE TARGET ALWAYS_INLINE

typedef int8_t signed_bytes __attribute__((vector_size(VECTOR_BYTES)));
typedef uint16_t pairs __attribute__((vector_size(VECTOR_BYTES)));
typedef uint32_t quads __attribute__((vector_size(VECTOR_BYTES)));
typedef int32_t ints __attribute__((vector_size(VECTOR_BYTES)));
typedef float floats __attribute__((vector_size(VECTOR_BYTES)));
/* A lane holds the eight bytes before a word's end, so its last byte is the highest. */
typedef uint64_t lanes __attribute__((vector_size(VECTOR_BYTES)));
typedef double reals __attribute__((vector_size(VECTOR_BYTES)));
typedef int32_t results __attribute__((vector_size(VECTOR_BYTES / 2)));

/* Also adds to `points` a flag for each decimal point. */
LEVEL_INLINE struct byte_classes AT_LEVEL(classify)(const char *window, signed_bytes *points)
{
    struct byte_classes classes = {0};
    signed_bytes bytes[WINDOW / VECTOR_BYTES];
#pragma GCC unroll 4
    for (unsigned i = 0; i < ARRAY_LENGTH(bytes); i++) {
        memcpy(&bytes[i], window + i * sizeof *bytes, sizeof *bytes);
        classes.letters |= BITS_OF((bytes[i] > ' ') & (bytes[i] != ',')) << i * VECTOR_BYTES;
        classes.feeds |= BITS_OF(bytes[i] == '\n') << i * VECTOR_BYTES;
        classes.stops |= BITS_OF(bytes[i] < ' ') << i * VECTOR_BYTES;
        *points |= bytes[i] == '.';
    }
    classes.stops &= ~classes.feeds;
    /* Most text has no other control character. */
    if (classes.stops == 0)
        return classes;
#pragma GCC unroll 4
    for (unsigned i = 0; i < ARRAY_LENGTH(bytes); i++) {
        classes.returns |= BITS_OF(bytes[i] == '\r') << i * VECTOR_BYTES;
        classes.stops &= ~(BITS_OF(bytes[i] == '\t') << i * VECTOR_BYTES);
    }
    classes.stops &= ~classes.returns;
    return classes;
}

/* Reads [-]DIGITS of up to four digits, which reach across any screen. */
LEVEL_INLINE quads AT_LEVEL(convert_wholes)(const lanes text[2])
{
    const quads before = LOW_HALVES(text[0], text[1]);
    const quads last = HIGH_HALVES(text[0], text[1]);
    const quads digits = last ^ 0x30303030;
    /* A float's exponent finds the last byte that is no digit: 0, 8, 16, 24 or 32 bits lie up to
     * it. */
    const ints others = (ints)((signed_bytes)digits > 9) & 0x40404040;
    const quads bits = ((quads)(__builtin_convertvector(others, floats) + 0.25F) >> 23) - 125;
    const quads shift = bits & 31;
    const quads twos = (quads)((pairs)(digits >> shift << shift) * (10 << 8 | 1) >> 8);
    const quads value = (twos * (100 << 16 | 1)) >> 16 << FIXED_SHIFT;
    /* The two bytes before the digits are the highest here. */
    const quads lead = before >> shift | last << 1 << (shift ^ 31);
    const quads is_negative = (quads)(lead >> 24 == '-');
    const ints gap = (ints)(lead << (is_negative & 8) >> 24);
    const quads is_good = (quads)(((gap <= ' ') | (gap == ',')) & (bits == shift));
    return (((value ^ is_negative) - is_negative) & is_good) | ((uint32_t)NO_VALUE & ~is_good);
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
LEVEL_INLINE results AT_LEVEL(convert)(lanes text)
{
    const signed_bytes bytes = (signed_bytes)text;
    lanes outside = (lanes)((bytes <= ' ') | (bytes == ','));
    outside |= outside >> 8;
    outside |= outside >> 16;
    outside |= outside >> 32;
    lanes digits = (lanes)((bytes >= '0') & (bytes <= '9')) & ~outside;
    lanes minus = (lanes)(bytes == '-') & outside << 8 & ~outside;
    lanes point = (lanes)(bytes == '.') & ~outside;
    lanes one = point & EACH_BYTE(1);
    lanes has_none = (lanes)(one == 0);
    lanes wrong = ~(outside | digits | minus | point) | (one & (one - 1)) | (~outside & 1);
    lanes values = text & digits & EACH_BYTE(0x0f);
    lanes before = values & (one - 1) & ~has_none;
    /*
     * The digits before the point move up into the point's byte. The same lane with only a 1 in
     * that byte is the power of ten to divide by.
     */
    reals whole = AT_LEVEL(as_reals)(AT_LEVEL(value_of)((values ^ before) | before << 8));
    reals divisor = AT_LEVEL(as_reals)(AT_LEVEL(value_of)(one) - has_none);
    values = (lanes)(whole * FIXED_ONE / divisor + 0x1p52) & UINT32_MAX;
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
    for (size_t i = 0; has_points && i < count; i += sizeof(lanes) / sizeof *texts) {
        lanes text;
        memcpy(&text, texts + i, sizeof text);
        results some = (results)AT_LEVEL(convert)(text);
        memcpy(values + i, &some, sizeof some);
    }
    for (size_t i = 0; !has_points && i < count; i += sizeof(quads) / sizeof *values) {
        lanes text[2];
        memcpy(&text[0], texts + i, sizeof *text);
        memcpy(&text[1], texts + i + sizeof *text / sizeof *texts, sizeof *text);
        quads some = AT_LEVEL(convert_wholes)(text);
        memcpy(values + i, &some, sizeof some);
    }
}

/* Each step runs over a batch of windows, as one long chain of steps would stall the processor. */
TARGET static void AT_LEVEL(scan_lines)(struct scan *scan, struct text text)
{
    _Alignas(VECTOR_BYTES) uint64_t texts[WINDOW_BATCH * WINDOW / 2 + 2 * WORD_GROUP];
    /* A lane may start before the text does. */
    char start[sizeof *texts + WINDOW] = "        ";
    const char *window = memcpy(start + sizeof *texts, text.bytes, WINDOW);
    const struct scan lists = *scan;
    struct byte_classes last = {0};
    signed_bytes points = {0};
    size_t words = 0;
    size_t lines = 0;
    for (size_t first = 0; last.stops == 0; first += (size_t)WINDOW_BATCH * WINDOW) {
        uint64_t word_ends[WINDOW_BATCH];
        uint64_t line_ends[WINDOW_BATCH];
        size_t count = 0;
        for (size_t at = first; count < WINDOW_BATCH && last.stops == 0; count++, at += WINDOW) {
            struct byte_classes classes = AT_LEVEL(classify)(text.bytes + at, &points);
            classes.stops |= text.length - at < WINDOW ? UINT64_C(1) << (text.length - at) : 0;
            word_ends[count] = (classes.letters << 1 | last.letters >> 63) & ~classes.letters;
            line_ends[count] =
                classes.returns | (classes.feeds & ~(classes.returns << 1 | last.returns >> 63));
            last = classes;
        }
        word_ends[count - 1] &= (last.stops - 1) & ~last.stops;
        line_ends[count - 1] &= (last.stops - 1) & ~last.stops;
        const size_t converted = words;
        for (size_t i = 0, at = first; i < count; i++, at += WINDOW, window = text.bytes + at) {
            AT_LEVEL(list_words)
            (word_ends[i], window, (uint32_t)at, lists.ends + words, texts + (words - converted));
            AT_LEVEL(list_lines)
            (line_ends[i], word_ends[i], (struct line_end){(uint32_t)at, (uint32_t)words},
             lists.lines + lines);
            words += (size_t)__builtin_popcountll(word_ends[i]);
            lines += (size_t)__builtin_popcountll(line_ends[i]);
        }
        AT_LEVEL(convert_all)
        (texts, words - converted, BITS_OF(points) != 0, lists.values + converted);
    }
    scan->line_count = lines;
}

#undef signed_bytes
#undef pairs
#undef quads
#undef ints
#undef floats
#undef lanes
#undef reals
#undef results
#undef LEVEL_INLINE
#undef AT_LEVEL
#undef TARGET
#undef VECTOR_BYTES
#undef BITS_OF
#undef LOW_PRODUCT
#undef LOW_HALVES
#undef HIGH_HALVES
#undef LOWEST_BIT
#undef HAS_OWN_STEPS
