/* In a build without HarfBuzz, characters are set one by one, from left to right. */
#include "shaper.h"

void shaper_compose(struct characters *characters)
{
    (void)characters;
}

bool shaper_is_mark(uint32_t character)
{
    (void)character;
    return false;
}

void shaper_shape(const struct shaping *shaping, struct glyph_run *run)
{
    for (size_t i = 0; i < shaping->characters->count; i++) {
        uint32_t character = shaping->characters->values[i];
        if (!character_is_invisible(character))
            run->glyphs[run->count++] = place_alone(shaping->strike, shaping->faces[i], character);
    }
}
