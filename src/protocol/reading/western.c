#include "encoding.h"

#include "base/utf8.h"
#include "raster/geometry.h"

enum {
    NO_BREAK_SPACE = 0xa0,
    FOREIGN = 0,
};

/* The small letters beyond ASCII that each language has, in Windows-1252. */
static const struct {
    const char *letters;
    const char *in_threes; /* those that may stand three in a row, if not all */
} languages[] = {
    /* French */
    {"\xe0\xe2\xe4\xe6\xe7\xe8\xe9\xea\xeb\xee\xef\xf4\xf6\xf9\xfb\xfc\xff\x9c",
     "\xe0\xe7\xe8\xe9\xea\xeb\xf9\xfc"},
    /* German, the Nordic languages and Estonian */
    {"\xe4\xe5\xe6\xe9\xf5\xf6\xf8\xfc\xdf\x9a\x9e", NULL},
    /* Spanish */
    {"\xe1\xe7\xe9\xed\xf1\xf3\xfa\xfc", NULL},
    /* Portuguese */
    {"\xe0\xe1\xe2\xe3\xe7\xe9\xea\xed\xf3\xf4\xf5\xfa\xfc", "\xe1\xe3\xe7\xe9\xf5"},
    /* Italian, Catalan and Dutch */
    {"\xe0\xe1\xe7\xe8\xe9\xeb\xec\xed\xef\xf2\xf3\xf6\xf9\xfa\xfc", "\xe0\xe8\xe9\xec\xf2\xf9"},
    /* Icelandic and Faroese */
    {"\xe1\xe6\xe9\xed\xf0\xf3\xf6\xf8\xfa\xfd\xfe", NULL},
};

static const char unassigned[] = "\x81\x8d\x8f\x90\x9d";
/* Signs that touch no other character beyond ASCII, such as the florin, daggers and bare accents.
 */
static const char lone_signs[] = "\x82\x83\x86\x87\x88\x89\x98\xa4\xa6\xa8\xac\xaf\xb6\xb8";
/* Signs that are never inside a word, such as currencies and fractions. */
static const char outer_signs[] = "\xa2\xa3\xa5\xa7\xb9\xbc\xbd\xbe\xf7";
/* Signs that only start a word, or only end one. */
static const char edge_signs[] = "\xa1\xbf\xb3";

uint32_t western_character(uint8_t byte)
{
    /* The rest of the code page is Latin-1. */
    static const uint16_t from_0x80[32] = {
        0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178,
    };
    return byte >= 0x80 && byte < 0xa0 ? from_0x80[byte - 0x80] : byte;
}

static bool is_in(const char *set, uint8_t byte)
{
    return byte >= 0x80 && strchr(set, byte);
}

/* The byte's lower-case form, or 0 unless it is a letter beyond ASCII. */
static uint8_t small_letter(uint8_t byte)
{
    if (byte >= 0xc0)
        return byte == 0xd7 || byte == 0xf7 ? 0 : byte == 0xdf ? byte : byte | 0x20;
    return byte == 0x9f ? 0xff : is_in("\x8a\x8c\x8e\x9a\x9c\x9e", byte) ? byte | 0x10 : 0;
}

static bool is_letter(uint8_t byte)
{
    return ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z') || small_letter(byte);
}

static bool may_touch(uint8_t sign, uint8_t other)
{
    if (is_in(lone_signs, sign) && other >= 0x80 && other != sign && other != NO_BREAK_SPACE)
        return false;
    return (sign != FOREIGN && !is_in(outer_signs, sign)) || !small_letter(other);
}

/* Takes the last three bytes, the newest first. */
static bool signs_make_sense(const uint8_t last[3])
{
    bool is_misplaced = (is_in(outer_signs, last[1]) || is_in(edge_signs, last[1])) &&
                        is_letter(last[0]) && is_letter(last[2]);
    return !is_in(unassigned, last[0]) && !is_misplaced && may_touch(last[0], last[1]) &&
           may_touch(last[1], last[0]);
}

/* A bit for each language that could have written the newest byte, a letter, after the others. */
static unsigned languages_for(const uint8_t last[3])
{
    bool is_third = small_letter(last[1]) && small_letter(last[2]);
    unsigned found = 0;
    for (size_t i = 0; i < ARRAY_LENGTH(languages); i++) {
        const char *set =
            is_third && languages[i].in_threes ? languages[i].in_threes : languages[i].letters;
        bool has_all = true;
        for (size_t back = 0; back < (is_third ? 3 : 1); back++)
            has_all &= is_in(set, small_letter(last[back]));
        found |= (unsigned)has_all << i;
    }
    return found;
}

/*
 * The byte that a valid UTF-8 character counts as. A Latin-1 letter or a line separator fits
 * anywhere. Any other, beside a stray letter, is likely to be strays that only look like UTF-8.
 */
static uint8_t stand_in_for(uint32_t character)
{
    return character == 0x2028 ? ' ' : character >= 0xc0 && character <= 0xff ? 'a' : FOREIGN;
}

bool western_makes_sense(struct text line)
{
    uint8_t last[3] = {' ', ' ', ' '};
    unsigned possible = ~0U; /* the languages of the present word */
    for (size_t at = 0; at < line.length;) {
        uint32_t character;
        size_t size = utf8_decode(line.bytes + at, line.length - at, &character);
        last[2] = last[1];
        last[1] = last[0];
        last[0] = size > 1 ? stand_in_for(character) : (uint8_t)line.bytes[at];
        at += size > 0 ? size : 1;
        if (small_letter(last[0]))
            possible &= languages_for(last);
        else if (!is_letter(last[0]))
            possible = ~0U;
        if (possible == 0 || !signs_make_sense(last))
            return false;
    }
    return true;
}
