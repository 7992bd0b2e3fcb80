/* Colours as users write them. */
#pragma once

#include "protocol/words.h"
#include "raster/pixel.h"

/* Takes CSS names, #rgb, #rrggbb, #rrggbbaa, #rrrrggggbbbb and 0xrrggbb. */
bool color_parse(struct text word, struct color *color);
/* Takes rrggbb, which only suits a place where it cannot be a coordinate. */
bool color_parse_bare(struct text word, struct color *color);

/* Says why a word is not a colour. Returns false. */
bool color_explain(struct text word, struct problem *problem);
