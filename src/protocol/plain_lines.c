#include "protocol/plain_lines.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "protocol/colors.h"

/* The text ends in a NUL, which no step here passes, and READER_SLACK covers the wide loads. */

#define KEYWORD "line "

enum {
    KEYWORD_LENGTH = sizeof KEYWORD - 1,
    MOST_DIGITS = 7,
    LONGEST_COLOR = 24,
};

/* Each of these returns the byte after what it took, or NULL. */
ALWAYS_INLINE const char *parse_whole(const char *at, int32_t *value)
{
    bool negative = *at == '-';
    const char *digits = at += negative;
    uint32_t magnitude = 0;
    for (; (unsigned)(*at - '0') < 10 && at < digits + MOST_DIGITS; at++)
        magnitude = magnitude * 10 + (uint32_t)(*at - '0');
    *value = negative ? -(int32_t)magnitude : (int32_t)magnitude;
    return at > digits && magnitude <= COORDINATE_LIMIT ? at : NULL;
}

ALWAYS_INLINE const char *parse_next_whole(const char *at, int32_t *value)
{
    return at && (*at == ' ' || *at == ',') ? parse_whole(at + 1, value) : NULL;
}

ALWAYS_INLINE const char *parse_ends(const char *command, struct line *line)
{
    const char *at = parse_whole(command + KEYWORD_LENGTH, &line->x0);
    return parse_next_whole(parse_next_whole(parse_next_whole(at, &line->y0), &line->x1),
                            &line->y1);
}

#ifdef __SSE2__
ALWAYS_INLINE __m128i find_digits(__m128i bytes)
{
    /* Moves '0'..'9' to the bottom of the signed range, so that one comparison finds them. */
    return _mm_cmplt_epi8(_mm_add_epi8(bytes, _mm_set1_epi8(128 - '0')), _mm_set1_epi8(-128 + 10));
}

/* Each lane holds the four bytes before a number's end. */
ALWAYS_INLINE __m128i values_of_lanes(__m128i lanes)
{
    __m128i others = _mm_cmpeq_epi8(find_digits(lanes), _mm_setzero_si128());
    others = _mm_or_si128(others, _mm_srli_epi32(others, 8));
    others = _mm_or_si128(others, _mm_srli_epi32(others, 16));
    __m128i digits = _mm_andnot_si128(others, _mm_and_si128(lanes, _mm_set1_epi8(0x0f)));
    __m128i pairs = _mm_srli_epi16(_mm_mullo_epi16(digits, _mm_set1_epi16(10 << 8 | 1)), 8);
    return _mm_madd_epi16(pairs, _mm_set1_epi32(1 << 16 | 100));
}

/* Four numbers of one to four digits, with no branch on their lengths for the CPU to mispredict. */
ALWAYS_INLINE const char *parse_short_ends(const char *command, struct line *line)
{
    const char *at = command + KEYWORD_LENGTH;
    uint64_t breaks =
        ~((uint64_t)_mm_movemask_epi8(find_digits(_mm_loadu_si128((const void *)at))) |
          (uint64_t)_mm_movemask_epi8(find_digits(_mm_loadu_si128((const void *)(at + 16)))) << 16);
    unsigned first = (unsigned)__builtin_ctzll(breaks);
    unsigned second = (unsigned)__builtin_ctzll(breaks &= breaks - 1);
    unsigned third = (unsigned)__builtin_ctzll(breaks &= breaks - 1);
    unsigned fourth = (unsigned)__builtin_ctzll(breaks & (breaks - 1));
    unsigned extra_digits =
        (first - 1) | (second - first - 2) | (third - second - 2) | (fourth - third - 2);
    if (extra_digits > 3 || at[first] != ' ' || at[second] != ' ' || at[third] != ' ')
        return NULL;
    __m128i lanes = _mm_unpacklo_epi64(
        _mm_unpacklo_epi32(_mm_loadu_si32(at + first - 4), _mm_loadu_si32(at + second - 4)),
        _mm_unpacklo_epi32(_mm_loadu_si32(at + third - 4), _mm_loadu_si32(at + fourth - 4)));
    _mm_storeu_si128((void *)line, values_of_lanes(lanes));
    return at + fourth;
}
#else
#define parse_short_ends(command, line) NULL
#endif

static const char *parse_ink(const char *at, enum pixel_format format, uint32_t *pixel)
{
    struct text word = {at, 0};
    struct color color;
    while (word.length < LONGEST_COLOR && (unsigned char)at[word.length] > ' ')
        word.length++;
    if (!color_parse(word, &color) || color.alpha != CHANNEL_MAX)
        return NULL;
    *pixel = pixel_pack(format, color);
    return at + word.length;
}

/* A CR alone is left to the reader, which remembers that its LF may yet come. */
ALWAYS_INLINE const char *parse_line_end(const char *at, enum pixel_format format, uint32_t *pixel)
{
    if (__builtin_expect(*at == '\n', 1))
        return at + 1;
    if (*at == ' ' && !(at = parse_ink(at + 1, format, pixel)))
        return NULL;
    at += *at == '\r';
    return *at == '\n' ? at + 1 : NULL;
}

static void add_origin(struct inked_line *lines, size_t count, struct point origin)
{
    int32_t x = fixed_round(origin.x);
    int32_t y = fixed_round(origin.y);
    for (size_t i = 0; (x || y) && i < count; i++) {
        struct line line = lines[i].line;
        lines[i].line = (struct line){line.x0 + x, line.y0 + y, line.x1 + x, line.y1 + y};
    }
}

size_t plain_lines_parse(enum parser_path path, const struct session *session,
                         enum pixel_format format, struct text *text, struct inked_line *lines,
                         size_t room)
{
    const char *at = text->bytes;
    if (text->length == 0 || *at != *KEYWORD || !pen_is_plain(&session->pen) ||
        !point_is_whole(session->origin))
        return 0;
    uint32_t pen_pixel = pixel_pack(format, session->pen.color);
    size_t count = 0;
    for (; count < room && memcmp(at, KEYWORD, KEYWORD_LENGTH) == 0; count++) {
        struct inked_line *inked = &lines[count];
        const char *end = path == PARSER_BEST ? parse_short_ends(at, &inked->line) : NULL;
        inked->pixel = pen_pixel;
        if (!(end || (end = parse_ends(at, &inked->line))) ||
            !(end = parse_line_end(end, format, &inked->pixel)))
            break;
        at = end;
    }
    add_origin(lines, count, session->origin);
    *text = (struct text){at, text->length - (size_t)(at - text->bytes)};
    return count;
}
