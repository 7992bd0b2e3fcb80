/* A font's own faces and its fallbacks for missing characters. It lays lines out, and opens
 * nothing. */
#pragma once

#include "characters.h"
#include "face.h"

enum {
    FAMILY_FACES = 32,
    FALLBACK_LIMIT = 250,
    KNOWN_CHARACTERS = 512,
};

/* One face, or for a font of bitmaps one for each size. */
struct faces {
    struct face *each[FAMILY_FACES];
    size_t count;
};

struct known_character {
    uint32_t character;
    int32_t height;
    struct placed_glyph placed; /* its index is 0 if the font lacks it */
};

/* Zero it, and then call family_set_faces(). */
struct family {
    struct faces faces; /* which it borrows, as it does its fallbacks */
    bool keeps_plain;   /* no kerning and no ligatures */
    bool has_ascii;
    int32_t height; /* the last one asked for, and its strike */
    struct strike strike;
    struct known_character known[KNOWN_CHARACTERS];

    uint8_t *sources; /* for each character that it lacks: 0, or a fallback's place from 1 */
    struct face *fallbacks[FALLBACK_LIMIT]; /* NULL stands for the font's own box */
    size_t fallback_count;
};

void family_set_faces(struct family *family, const struct faces *faces);
void family_finish(struct family *family);

struct line_metrics family_metrics(struct family *family, int32_t height);
/* As in struct font. A character with no fallback yet is a box. */
bool family_lay_out(struct family *family, struct lettering *rest, struct glyph_run *run);

/* The characters of the text's first run that have yet to be looked for in other fonts. */
void family_find_missing(struct family *family, struct lettering text, struct characters *missing);
/* `face` is NULL if no font has the character. False when memory runs out. */
bool family_add_fallback(struct family *family, uint32_t character, struct face *face);
/* Makes the characters that no font had missing again. At least one must have been added. */
void family_forget_boxes(struct family *family);
