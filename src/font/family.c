#include "family.h"

#include <stdlib.h>

#include "shaper.h"

enum {
    UNICODE_SIZE = 0x110000,
    /* The first fallback is the NULL one. */
    BOX_SOURCE = 1,
};

void family_set_faces(struct family *family, const struct faces *faces)
{
    family->faces = *faces;
    family->fallback_count = 1;
    family->has_ascii = true;
    for (size_t i = 0; i < faces->count; i++) {
        for (uint32_t character = ' '; character <= '~'; character++)
            family->has_ascii &= face_glyph_index(faces->each[i], character) != 0;
    }
}

void family_finish(struct family *family)
{
    free(family->sources);
}

/* Of two sizes that are as near, the smaller. */
static struct strike strike_for(struct family *family, int32_t height)
{
    int32_t least = INT32_MAX;
    for (size_t i = 0; i < family->faces.count && height != family->height; i++) {
        struct strike strike = face_strike(family->faces.each[i], height);
        int32_t distance = 2 * abs(strike.line.height - height) + (strike.line.height > height);
        if (distance < least)
            family->strike = strike;
        least = min32(distance, least);
    }
    family->height = height;
    return family->strike;
}

struct line_metrics family_metrics(struct family *family, int32_t height)
{
    return strike_for(family, height).line;
}

/* In the font's own face, unshaped. */
ALWAYS_INLINE const struct placed_glyph *look_up(struct family *family, uint32_t character,
                                                 int32_t height)
{
    struct known_character *known =
        &family->known[(character + 97 * (uint32_t)height) % KNOWN_CHARACTERS];
    if (known->character != character || known->height != height) {
        struct strike strike = strike_for(family, height);
        *known = (struct known_character){character, height,
                                          place_alone(strike, strike.face, character)};
    }
    return &known->placed;
}

/* NULL if other fonts have yet to be searched. `before` is the face of the last character. */
static struct face *face_for(struct family *family, uint32_t character, struct face *before)
{
    if (!character_is_plain(character) &&
        (character_is_invisible(character) ||
         (shaper_is_mark(character) && face_glyph_index(before, character))))
        return before;
    if (look_up(family, character, family->height)->glyph.index || character_is_control(character))
        return family->strike.face;
    if (!family->sources || family->sources[character] == 0)
        return NULL;
    struct face *fallback = family->fallbacks[family->sources[character] - 1];
    return fallback ? fallback : family->strike.face;
}

static void take_run(struct lettering *rest, struct characters *characters)
{
    characters_take(rest, characters);
    if (characters->all_bits >= 0x80)
        shaper_compose(characters);
}

/* The usual case. False if a character needs more than its own glyph from the font's own face. */
static bool place_plainly(struct family *family, const struct characters *characters,
                          int32_t height, struct glyph_run *run)
{
    const size_t count = characters->count;
    for (size_t i = 0; i < count; i++) {
        uint32_t character = characters->values[i];
        run->glyphs[i] = *look_up(family, character, height);
        if (run->glyphs[i].glyph.index == 0 ||
            (character >= 0x80 && !character_is_plain(character)))
            return false;
    }
    run->count = count;
    return true;
}

bool family_lay_out(struct family *family, struct lettering *rest, struct glyph_run *run)
{
    struct characters characters;
    struct face *faces[RUN_CHARACTERS];
    run->count = run->cost = 0;
    run->lacked_memory = false;
    if (rest->length == 0)
        return false;
    struct strike strike = strike_for(family, rest->height);
    take_run(rest, &characters);
    if ((family->keeps_plain || !FT_IS_SCALABLE(strike.face->file)) &&
        place_plainly(family, &characters, rest->height, run))
        return true;
    for (size_t i = 0; i < characters.count; i++) {
        struct face *face = face_for(family, characters.values[i], i ? faces[i - 1] : strike.face);
        faces[i] = face ? face : strike.face;
    }
    shaper_shape(&(struct shaping){&characters, faces, strike, family->keeps_plain}, run);
    return true;
}

void family_find_missing(struct family *family, struct lettering text, struct characters *missing)
{
    struct face *own = strike_for(family, text.height).face;
    struct face *face = own;
    size_t count = 0;
    take_run(&text, missing);
    for (size_t i = 0; i < missing->count; i++) {
        face = face_for(family, missing->values[i], face ? face : own);
        if (!face)
            missing->values[count++] = missing->values[i];
    }
    missing->count = count;
}

bool family_add_fallback(struct family *family, uint32_t character, struct face *face)
{
    size_t place = 0;
    /* Only the pages for the scripts in use become resident. */
    if (!family->sources && !(family->sources = calloc(UNICODE_SIZE, 1)))
        return false;
    while (place < family->fallback_count && family->fallbacks[place] != face)
        place++;
    if (place == FALLBACK_LIMIT)
        place = 0;
    else if (place == family->fallback_count)
        family->fallbacks[family->fallback_count++] = face;
    family->sources[character] = (uint8_t)(place + 1);
    return true;
}

void family_forget_boxes(struct family *family)
{
    uint8_t *end = family->sources + UNICODE_SIZE;
    for (uint8_t *at = family->sources; (at = memchr(at, BOX_SOURCE, (size_t)(end - at)));)
        *at = 0;
}
