#include "colors.h"

#include <math.h>

#include "protocol/numbers.h"
#include "reading/words.h"

struct named_color {
    const char *name;
    uint32_t rgb;
};

/* CSS Color Level 4, sorted. Only green differs: display testers expect the full primary. */
static const struct named_color named_colors[] = {
    {"aliceblue", 0xf0f8ff},
    {"antiquewhite", 0xfaebd7},
    {"aqua", 0x00ffff},
    {"aquamarine", 0x7fffd4},
    {"azure", 0xf0ffff},
    {"beige", 0xf5f5dc},
    {"bisque", 0xffe4c4},
    {"black", 0x000000},
    {"blanchedalmond", 0xffebcd},
    {"blue", 0x0000ff},
    {"blueviolet", 0x8a2be2},
    {"brown", 0xa52a2a},
    {"burlywood", 0xdeb887},
    {"cadetblue", 0x5f9ea0},
    {"chartreuse", 0x7fff00},
    {"chocolate", 0xd2691e},
    {"coral", 0xff7f50},
    {"cornflowerblue", 0x6495ed},
    {"cornsilk", 0xfff8dc},
    {"crimson", 0xdc143c},
    {"cyan", 0x00ffff},
    {"darkblue", 0x00008b},
    {"darkcyan", 0x008b8b},
    {"darkgoldenrod", 0xb8860b},
    {"darkgray", 0xa9a9a9},
    {"darkgreen", 0x006400},
    {"darkgrey", 0xa9a9a9},
    {"darkkhaki", 0xbdb76b},
    {"darkmagenta", 0x8b008b},
    {"darkolivegreen", 0x556b2f},
    {"darkorange", 0xff8c00},
    {"darkorchid", 0x9932cc},
    {"darkred", 0x8b0000},
    {"darksalmon", 0xe9967a},
    {"darkseagreen", 0x8fbc8f},
    {"darkslateblue", 0x483d8b},
    {"darkslategray", 0x2f4f4f},
    {"darkslategrey", 0x2f4f4f},
    {"darkturquoise", 0x00ced1},
    {"darkviolet", 0x9400d3},
    {"deeppink", 0xff1493},
    {"deepskyblue", 0x00bfff},
    {"dimgray", 0x696969},
    {"dimgrey", 0x696969},
    {"dodgerblue", 0x1e90ff},
    {"firebrick", 0xb22222},
    {"floralwhite", 0xfffaf0},
    {"forestgreen", 0x228b22},
    {"fuchsia", 0xff00ff},
    {"gainsboro", 0xdcdcdc},
    {"ghostwhite", 0xf8f8ff},
    {"gold", 0xffd700},
    {"goldenrod", 0xdaa520},
    {"gray", 0x808080},
    {"green", 0x00ff00},
    {"greenyellow", 0xadff2f},
    {"grey", 0x808080},
    {"honeydew", 0xf0fff0},
    {"hotpink", 0xff69b4},
    {"indianred", 0xcd5c5c},
    {"indigo", 0x4b0082},
    {"ivory", 0xfffff0},
    {"khaki", 0xf0e68c},
    {"lavender", 0xe6e6fa},
    {"lavenderblush", 0xfff0f5},
    {"lawngreen", 0x7cfc00},
    {"lemonchiffon", 0xfffacd},
    {"lightblue", 0xadd8e6},
    {"lightcoral", 0xf08080},
    {"lightcyan", 0xe0ffff},
    {"lightgoldenrodyellow", 0xfafad2},
    {"lightgray", 0xd3d3d3},
    {"lightgreen", 0x90ee90},
    {"lightgrey", 0xd3d3d3},
    {"lightpink", 0xffb6c1},
    {"lightsalmon", 0xffa07a},
    {"lightseagreen", 0x20b2aa},
    {"lightskyblue", 0x87cefa},
    {"lightslategray", 0x778899},
    {"lightslategrey", 0x778899},
    {"lightsteelblue", 0xb0c4de},
    {"lightyellow", 0xffffe0},
    {"lime", 0x00ff00},
    {"limegreen", 0x32cd32},
    {"linen", 0xfaf0e6},
    {"magenta", 0xff00ff},
    {"maroon", 0x800000},
    {"mediumaquamarine", 0x66cdaa},
    {"mediumblue", 0x0000cd},
    {"mediumorchid", 0xba55d3},
    {"mediumpurple", 0x9370db},
    {"mediumseagreen", 0x3cb371},
    {"mediumslateblue", 0x7b68ee},
    {"mediumspringgreen", 0x00fa9a},
    {"mediumturquoise", 0x48d1cc},
    {"mediumvioletred", 0xc71585},
    {"midnightblue", 0x191970},
    {"mintcream", 0xf5fffa},
    {"mistyrose", 0xffe4e1},
    {"moccasin", 0xffe4b5},
    {"navajowhite", 0xffdead},
    {"navy", 0x000080},
    {"oldlace", 0xfdf5e6},
    {"olive", 0x808000},
    {"olivedrab", 0x6b8e23},
    {"orange", 0xffa500},
    {"orangered", 0xff4500},
    {"orchid", 0xda70d6},
    {"palegoldenrod", 0xeee8aa},
    {"palegreen", 0x98fb98},
    {"paleturquoise", 0xafeeee},
    {"palevioletred", 0xdb7093},
    {"papayawhip", 0xffefd5},
    {"peachpuff", 0xffdab9},
    {"peru", 0xcd853f},
    {"pink", 0xffc0cb},
    {"plum", 0xdda0dd},
    {"powderblue", 0xb0e0e6},
    {"purple", 0x800080},
    {"rebeccapurple", 0x663399},
    {"red", 0xff0000},
    {"rosybrown", 0xbc8f8f},
    {"royalblue", 0x4169e1},
    {"saddlebrown", 0x8b4513},
    {"salmon", 0xfa8072},
    {"sandybrown", 0xf4a460},
    {"seagreen", 0x2e8b57},
    {"seashell", 0xfff5ee},
    {"sienna", 0xa0522d},
    {"silver", 0xc0c0c0},
    {"skyblue", 0x87ceeb},
    {"slateblue", 0x6a5acd},
    {"slategray", 0x708090},
    {"slategrey", 0x708090},
    {"snow", 0xfffafa},
    {"springgreen", 0x00ff7f},
    {"steelblue", 0x4682b4},
    {"tan", 0xd2b48c},
    {"teal", 0x008080},
    {"thistle", 0xd8bfd8},
    {"tomato", 0xff6347},
    {"turquoise", 0x40e0d0},
    {"violet", 0xee82ee},
    {"wheat", 0xf5deb3},
    {"white", 0xffffff},
    {"whitesmoke", 0xf5f5f5},
    {"yellow", 0xffff00},
    {"yellowgreen", 0x9acd32},
};

_Static_assert(ARRAY_LENGTH(named_colors) <= NAME_SLOTS / 2, "the names fit their table");

static bool parse_name(struct text word, struct color *color)
{
    static struct names names;
    for (size_t i = names.count; i < ARRAY_LENGTH(named_colors); i++)
        names_add(&names, named_colors[i].name, &named_colors[i].rgb);
    const uint32_t *rgb = word.length > 0 ? names_find(&names, word) : NULL;
    *color = rgb ? color_from_levels((uint8_t)(*rgb >> 16), (uint8_t)(*rgb >> 8), (uint8_t)*rgb)
                 : (struct color){0};
    return rgb || word_is(word, "transparent");
}

enum {
    IS_HEX = 0x10,
};

/* A table, because the processor cannot predict a branch between digits and letters. */
static const uint8_t hex_digits[256] = {
    ['0'] = 0x10, 0x11, 0x12, 0x13, 0x14, 0x15, 0x16,         0x17, 0x18, 0x19, /* with IS_HEX */
    ['A'] = 0x1a, 0x1b, 0x1c, 0x1d, 0x1e, 0x1f, ['a'] = 0x1a, 0x1b, 0x1c, 0x1d, 0x1e, 0x1f,
};

ALWAYS_INLINE bool parse_channels(const char *digits, size_t channels, size_t digits_each,
                                  struct color *color)
{
    static const uint32_t to_16_bits[] = {[1] = 0x1111, [2] = 0x101, [4] = 1};
    uint16_t levels[4] = {[3] = CHANNEL_MAX};
    uint32_t all = IS_HEX;
#pragma GCC unroll 4
    for (size_t channel = 0; channel < channels; channel++) {
        uint32_t level = 0;
        for (size_t i = 0; i < digits_each; i++) {
            uint32_t digit = hex_digits[(uint8_t)*digits++];
            all &= digit;
            level = level << 4 | (digit & 0xf);
        }
        levels[channel] = (uint16_t)(level * to_16_bits[digits_each]);
    }
    *color = (struct color){levels[0], levels[1], levels[2], levels[3]};
    return all != 0;
}

/* A way to write a colour as NAME:R/G/B, or a grey as NAME:VALUE. */
struct notation {
    const char *name;
    enum {
        UNIT_CODE,
        UNIT_SHARE,
        UNIT_PQ,
    } unit;
    int32_t most;
};

static const struct notation notations[] = {
    {"rgb8", UNIT_CODE, 255},    {"rgb10", UNIT_CODE, 1023}, {"rgb12", UNIT_CODE, 4095},
    {"rgb16", UNIT_CODE, 65535}, {"rgbf", UNIT_SHARE, 1},    {"pq", UNIT_PQ, 10000},
};

/* NULL unless the word starts with a notation's name and a colon. */
static const struct notation *notation_of(struct text word)
{
    const char *colon = memchr(word.bytes, ':', word.length);
    for (size_t i = 0; colon && i < ARRAY_LENGTH(notations); i++) {
        if (word_is((struct text){word.bytes, (size_t)(colon - word.bytes)}, notations[i].name))
            return &notations[i];
    }
    return NULL;
}

static bool parse_values(struct text word, const struct notation *notation, double values[3])
{
    const char *end = word.bytes + word.length;
    const char *mark = word.bytes + strlen(notation->name); /* the colon, and then each slash */
    size_t count = 0;
    for (; mark && count < 3; count++) {
        const char *start = mark + 1;
        double *value = &values[count];
        mark = memchr(start, '/', (size_t)(end - start));
        if (!number_parse((struct text){start, (size_t)((mark ? mark : end) - start)}, value) ||
            *value < 0 || *value > notation->most ||
            (notation->unit == UNIT_CODE && *value != floor(*value)))
            return false;
    }
    if (count == 1)
        values[1] = values[2] = values[0];
    return !mark && count != 2;
}

/* How far the value is from black to white, from 0 to 1. PQ's curve is that of SMPTE ST 2084. */
static double share_of_white(const struct notation *notation, double value)
{
    if (notation->unit != UNIT_PQ)
        return value / notation->most;
    double y = pow(value / notation->most, 2610.0 / 16384);
    return pow((3424.0 / 4096 + 2413.0 / 128 * y) / (1 + 2392.0 / 128 * y), 2523.0 / 32);
}

/* A decimal that lies on a boundary, such as 0.7 of 255, can fall just short of it as a double. */
static int32_t round_down(double value)
{
    return (int32_t)(value + 1e-9);
}

/*
 * The nearest 16-bit level can lie across the boundary between two of a format's codes, and would
 * then be rounded to the wrong one. Its neighbour on the share's side is right at all of these
 * depths, because a 16-bit level lies between any two of their boundaries.
 */
static uint16_t full_range_level(double share)
{
    static const int32_t top_codes[] = {31, 63, 255, 1023};
    _Static_assert(DEPTH_LIMIT == 10, "every depth has its top code here");
    int32_t level = round_down(share * CHANNEL_MAX + 0.5);
    for (size_t i = 0; i < ARRAY_LENGTH(top_codes); i++) {
        int32_t top = top_codes[i];
        level += round_down(share * top + 0.5) - (level * top + CHANNEL_MAX / 2) / CHANNEL_MAX;
    }
    return (uint16_t)level;
}

/* Here the boundaries of every depth are whole 16-bit codes, so rounding down crosses none. */
static uint16_t limited_range_level(double share)
{
    return (uint16_t)round_down((16 + 219 * share) * 256);
}

static bool parse_notation(struct text word, bool is_limited, struct color *color)
{
    const struct notation *notation = notation_of(word);
    double values[3] = {0};
    uint16_t levels[3];
    if (!notation || !parse_values(word, notation, values))
        return false;
    for (size_t i = 0; i < 3; i++) {
        double share = share_of_white(notation, values[i]);
        if (!is_limited)
            levels[i] = full_range_level(share);
        else if (notation->unit == UNIT_CODE)
            levels[i] = (uint16_t)(values[i] * (CHANNEL_MAX + 1) / (notation->most + 1));
        else
            levels[i] = limited_range_level(share);
    }
    *color = (struct color){levels[0], levels[1], levels[2], CHANNEL_MAX};
    return true;
}

bool color_parse(struct text word, struct color *color)
{
    if (word.length > 0 && *word.bytes == '#') {
        const char *digits = word.bytes + 1;
        return word.length == 7    ? parse_channels(digits, 3, 2, color)
               : word.length == 9  ? parse_channels(digits, 4, 2, color)
               : word.length == 4  ? parse_channels(digits, 3, 1, color)
               : word.length == 13 ? parse_channels(digits, 3, 4, color)
                                   : false;
    }
    if (word.length == 8 && word.bytes[0] == '0' && (word.bytes[1] | 0x20) == 'x')
        return parse_channels(word.bytes + 2, 3, 2, color);
    return parse_name(word, color) || parse_notation(word, false, color);
}

bool color_parse_limited(struct text word, struct color *color)
{
    if (notation_of(word))
        return parse_notation(word, true, color);
    if (!color_parse(word, color))
        return false;
    color->red = limited_range_level((double)color->red / CHANNEL_MAX);
    color->green = limited_range_level((double)color->green / CHANNEL_MAX);
    color->blue = limited_range_level((double)color->blue / CHANNEL_MAX);
    return true;
}

bool color_parse_bare(struct text word, struct color *color)
{
    return word.length == 6 && parse_channels(word.bytes, 3, 2, color);
}

bool color_explain(struct text word, struct problem *problem)
{
    static const char *const unit_names[] = {
        [UNIT_CODE] = "whole numbers", [UNIT_SHARE] = "fractions", [UNIT_PQ] = "cd/m2"};
    struct color color;
    problem_set(problem, "'%s' is not a colour; ", quote(word).string);
    if (color_parse_bare(word, &color))
        return problem_append(problem, "after a shape, write it as 0x%06x", color_to_rgb(color));
    if (*word.bytes == '#') {
        return problem_append(
            problem, "write #rgb, #rrggbb, #rrggbbaa or #rrrrggggbbbb, or put a space after "
                     "the # of a comment");
    }
    const struct notation *notation = notation_of(word);
    if (notation) {
        return problem_append(problem,
                              "write %s:R/G/B, or one value for a grey, in %s from 0 to %d",
                              notation->name, unit_names[notation->unit], notation->most);
    }
    if (memchr(word.bytes, ':', word.length))
        return problem_append(problem,
                              "before a colon, write rgb8, rgb10, rgb12, rgb16, rgbf or pq");
    struct nearest nearest = {.word = word};
    for (size_t i = 0; i < ARRAY_LENGTH(named_colors); i++)
        nearest_consider(&nearest, named_colors[i].name);
    if (*nearest_suggestion(&nearest).string)
        problem_append(problem, "the nearest name is '%s', and ", nearest.name);
    return problem_append(problem, "you can also write #rrggbb or 0xrrggbb");
}
