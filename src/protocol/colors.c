#include "colors.h"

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

/* A table, as a branch on whether a digit is a letter could not be predicted. */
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
    return parse_name(word, color);
}

bool color_parse_bare(struct text word, struct color *color)
{
    return word.length == 6 && parse_channels(word.bytes, 3, 2, color);
}

bool color_explain(struct text word, struct problem *problem)
{
    struct color color;
    problem_set(problem, "'%s' is not a colour; ", quote(word).string);
    if (color_parse_bare(word, &color))
        return problem_append(problem, "after a shape, write it as 0x%06x", color_to_rgb(color));
    if (*word.bytes == '#') {
        return problem_append(
            problem, "write #rgb, #rrggbb, #rrggbbaa or #rrrrggggbbbb, or put a space after "
                     "the # of a comment");
    }
    struct nearest nearest = {.word = word};
    for (size_t i = 0; i < ARRAY_LENGTH(named_colors); i++)
        nearest_consider(&nearest, named_colors[i].name);
    return problem_append(problem, "the nearest name is '%s', and #rrggbb and 0xrrggbb work too",
                          nearest.name);
}
