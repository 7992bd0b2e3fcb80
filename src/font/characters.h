/* The characters of a line, and what kind each is. */
#pragma once

#include "raster/font.h"

struct characters {
    size_t count;
    uint32_t all_bits; /* of them all together: under 0x80 for ASCII */
    uint32_t values[RUN_CHARACTERS];
};

/* Takes one character, and any terminal codes before it. 0 if there was nothing but codes. */
uint32_t character_take(const char **at, const char *end);
/* Takes a run's worth off `rest`, less a terminal's escape codes, and with a space for a tab. */
void characters_take(struct lettering *rest, struct characters *characters);

/* Whether it reads left to right and keeps its look, whatever stands beside it. */
bool character_is_plain(uint32_t character);
/* Whether Unicode says that it is not to be shown. */
bool character_is_invisible(uint32_t character);
/* Whether it is Chinese or Japanese, which have no spaces and may break between any two. */
bool character_is_ideographic(uint32_t character);

static inline bool character_is_control(uint32_t character)
{
    return character < 0x20 || (character >= 0x7f && character < 0xa0);
}
