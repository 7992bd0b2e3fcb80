/* Orders and shapes characters, with FriBidi and HarfBuzz. shaper_absent.c only places them. */
#pragma once

#include "characters.h"
#include "face.h"

/* A line's characters, each with the face that it comes from. */
struct shaping {
    const struct characters *characters;
    struct face *const *faces;
    struct strike strike; /* the font's own, whose em and baseline all faces share */
    bool keeps_plain;     /* its face has no kerning and no ligatures */
};

/* Makes one character of a letter and its accent, where Unicode has one. */
void shaper_compose(struct characters *characters);
/* Whether it goes on the character before it. */
bool shaper_is_mark(uint32_t character);
/* Adds the glyphs to the run. */
void shaper_shape(const struct shaping *shaping, struct glyph_run *run);

/* For a character that needs no shaping. */
static inline struct placed_glyph place_alone(struct strike strike, struct face *face,
                                              uint32_t character)
{
    struct glyph glyph = {face, face_glyph_index(face, character), strike.em};
    return (struct placed_glyph){glyph, 0, strike.line.ascent - 1, glyph_advance(glyph)};
}
