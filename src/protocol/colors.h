/* Colours as users write them. Eight bytes from a word's start must be readable. */
#pragma once

#include "protocol/text.h"
#include "raster/pixel.h"

static inline struct color color_from_levels(uint8_t red, uint8_t green, uint8_t blue)
{
    return (struct color){(uint16_t)(red * 257), (uint16_t)(green * 257), (uint16_t)(blue * 257),
                          CHANNEL_MAX};
}

/*
 * Takes CSS names, #rgb, #rrggbb, #rrggbbaa, #rrrrggggbbbb, 0xrrggbb, and notations such as
 * rgb10:940/64/64. In every format, the colour packs to the code that is nearest to the word.
 */
bool color_parse(struct text word, struct color *color);
/*
 * Gives 16-bit codes in limited range, where black is 16 * 256 and white is 235 * 256. The codes of
 * rgb8 to rgb16 are taken to be in that range already. Other colours are compressed into it.
 */
bool color_parse_limited(struct text word, struct color *color);
/* Takes rrggbb, which only suits a place where it cannot be a coordinate. */
bool color_parse_bare(struct text word, struct color *color);

/* Says why a word is not a colour. Returns false. */
bool color_explain(struct text word, struct problem *problem);
