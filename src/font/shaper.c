#include "shaper.h"

#include <errno.h>
#include <fribidi.h>
#include <hb-ft.h>
#include <stdlib.h>

enum {
    ITEM_COST = 3000,
    CHARACTER_COST = 300,
    FIRST_RIGHT_TO_LEFT = 0x590,
};

/* Neighbours with one face, script and direction. */
struct text_item {
    uint16_t start, end;
    FriBidiLevel level; /* odd for right to left */
    hb_script_t script;
};

void shaper_compose(struct characters *characters)
{
    uint32_t *values = characters->values;
    size_t count = 0;
    for (size_t i = 0; i < characters->count; i++) {
        hb_codepoint_t both;
        if (count > 0 && !character_is_plain(values[i]) &&
            hb_unicode_compose(hb_unicode_funcs_get_default(), values[count - 1], values[i], &both))
            values[count - 1] = both;
        else
            values[count++] = values[i];
    }
    characters->count = count;
}

bool shaper_is_mark(uint32_t character)
{
    hb_unicode_general_category_t kind =
        hb_unicode_general_category(hb_unicode_funcs_get_default(), character);
    return kind == HB_UNICODE_GENERAL_CATEGORY_NON_SPACING_MARK ||
           kind == HB_UNICODE_GENERAL_CATEGORY_SPACING_MARK ||
           kind == HB_UNICODE_GENERAL_CATEGORY_ENCLOSING_MARK;
}

static hb_bool_t find_bitmap(hb_font_t *font, void *face, hb_codepoint_t character,
                             hb_codepoint_t *index, void *data)
{
    (void)font, (void)data;
    *index = face_glyph_index(face, character);
    return *index != 0;
}

static void destroy_font(void *file)
{
    hb_font_destroy(((FT_Face)file)->generic.data);
    ((FT_Face)file)->generic.data = NULL;
}

/* The face's HarfBuzz font, which works in the face's own units and so serves every size. */
static hb_font_t *font_of(struct face *face)
{
    FT_Face file = face->file;
    if (file->generic.data)
        return file->generic.data;
    hb_face_t *tables =
        FT_IS_SFNT(file) ? hb_ft_face_create(file, NULL) : hb_face_create(hb_blob_get_empty(), 0);
    hb_font_t *font = hb_font_create(tables);
    hb_face_destroy(tables);
    if (!FT_IS_SFNT(file) || !FT_IS_SCALABLE(file)) {
        hb_font_funcs_t *functions = hb_font_funcs_create();
        hb_font_funcs_set_nominal_glyph_func(functions, find_bitmap, NULL, NULL);
        hb_font_set_funcs(font, functions, face, NULL);
        hb_font_funcs_destroy(functions);
    }
    file->generic = (FT_Generic){font, destroy_font};
    return font;
}

/* The line's direction is that of its first letter. */
static void find_levels(const struct characters *characters, FriBidiLevel *levels)
{
    FriBidiCharType types[RUN_CHARACTERS];
    FriBidiBracketType brackets[RUN_CHARACTERS];
    FriBidiStrIndex count = (FriBidiStrIndex)characters->count;
    FriBidiParType direction = FRIBIDI_PAR_ON;
    FriBidiCharType all_types = 0;
    if (characters->all_bits >= FIRST_RIGHT_TO_LEFT) {
        fribidi_get_bidi_types(characters->values, count, types);
        for (FriBidiStrIndex i = 0; i < count; i++)
            all_types |= types[i];
    }
    if (all_types & (FRIBIDI_MASK_RTL | FRIBIDI_MASK_ARABIC)) {
        fribidi_get_bracket_types(characters->values, count, types, brackets);
        if (fribidi_get_par_embedding_levels_ex(types, brackets, count, &direction, levels))
            return;
    }
    memset(levels, 0, characters->count * sizeof *levels);
}

/* Spaces, digits and marks go with the script beside them. Returns how many items there are. */
static size_t find_items(const struct shaping *shaping, struct text_item *items)
{
    const struct characters *characters = shaping->characters;
    FriBidiLevel levels[RUN_CHARACTERS];
    size_t count = 0;
    find_levels(characters, levels);
    for (size_t i = 0; i < characters->count; i++) {
        hb_script_t script =
            hb_unicode_script(hb_unicode_funcs_get_default(), characters->values[i]);
        bool is_neutral = script == HB_SCRIPT_COMMON || script == HB_SCRIPT_INHERITED;
        struct text_item *last = count > 0 ? &items[count - 1] : NULL;
        if (!last || levels[i] != last->level || shaping->faces[i] != shaping->faces[i - 1] ||
            (!is_neutral && last->script != HB_SCRIPT_COMMON && last->script != script)) {
            last = &items[count++];
            *last = (struct text_item){(uint16_t)i, 0, levels[i], HB_SCRIPT_COMMON};
        }
        last->end = (uint16_t)(i + 1);
        last->script = is_neutral ? last->script : script;
    }
    return count;
}

/* Rule L2 of Unicode's bidirectional algorithm. */
static void order_items(struct text_item *items, size_t count)
{
    int32_t highest = 0;
    for (size_t i = 0; i < count; i++)
        highest = max32(highest, items[i].level);
    for (int32_t level = highest; level > 0; level--) {
        for (size_t start = 0, end; start < count; start = end + 1) {
            for (end = start; end < count && items[end].level >= level;)
                end++;
            for (size_t low = start, high = end; low + 1 < high; low++, high--) {
                struct text_item swapped = items[low];
                items[low] = items[high - 1];
                items[high - 1] = swapped;
            }
        }
    }
}

static struct placed_glyph place(const struct shaping *shaping, struct glyph glyph,
                                 const hb_glyph_position_t *position, bool is_backward)
{
    const struct face *face = glyph.face;
    int32_t baseline = shaping->strike.line.ascent - 1;
    if (FT_IS_SFNT(face->file) && FT_IS_SCALABLE(face->file)) {
        int32_t advance = face_pixels(face, position->x_advance, glyph.size);
        return (struct placed_glyph){glyph, face_pixels(face, position->x_offset, glyph.size),
                                     baseline - face_pixels(face, position->y_offset, glyph.size),
                                     position->x_advance > 0 ? max32(1, advance) : 0};
    }
    /* In a font of cells, a mark has a cell's width and is drawn over its letter. */
    int32_t advance = glyph_advance(glyph);
    if (position->x_advance == 0)
        return (struct placed_glyph){glyph, is_backward ? 0 : -advance, baseline, 0};
    return (struct placed_glyph){glyph, 0, baseline, advance};
}

static void shape_item(const struct shaping *shaping, struct text_item item, hb_buffer_t *buffer,
                       struct glyph_run *run)
{
    static const hb_feature_t plain[] = {{HB_TAG('k', 'e', 'r', 'n'), 0, 0, UINT32_MAX},
                                         {HB_TAG('l', 'i', 'g', 'a'), 0, 0, UINT32_MAX},
                                         {HB_TAG('c', 'l', 'i', 'g'), 0, 0, UINT32_MAX},
                                         {HB_TAG('c', 'a', 'l', 't'), 0, 0, UINT32_MAX}};
    const uint32_t *values = shaping->characters->values;
    struct face *face = shaping->faces[item.start];
    bool is_backward = item.level % 2 == 1;
    bool is_plain = false;
    for (size_t i = item.start; i < item.end && shaping->keeps_plain && !is_backward; i++)
        is_plain |=
            face == shaping->strike.face && values[i] > ' ' && character_is_plain(values[i]);
    hb_buffer_clear_contents(buffer);
    hb_buffer_add_codepoints(buffer, values, (int)shaping->characters->count, item.start,
                             item.end - item.start);
    hb_buffer_set_direction(buffer, is_backward ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
    hb_buffer_set_script(buffer, item.script);
    hb_shape(font_of(face), buffer, plain, is_plain ? ARRAY_LENGTH(plain) : 0);

    unsigned count;
    const hb_glyph_info_t *infos = hb_buffer_get_glyph_infos(buffer, &count);
    const hb_glyph_position_t *positions = hb_buffer_get_glyph_positions(buffer, &count);
    for (unsigned i = 0; i < count && positions && run->count < RUN_GLYPHS; i++) {
        /* HarfBuzz keeps a few invisible characters, in case the font has a use for them. */
        if (infos[i].codepoint == 0 && character_is_invisible(values[infos[i].cluster]))
            continue;
        run->glyphs[run->count++] =
            place(shaping, (struct glyph){face, infos[i].codepoint, shaping->strike.em},
                  &positions[i], is_backward);
    }
}

void shaper_shape(const struct shaping *shaping, struct glyph_run *run)
{
    struct text_item items[RUN_CHARACTERS];
    errno = 0;
    size_t count = find_items(shaping, items);
    hb_buffer_t *buffer = hb_buffer_create();
    hb_buffer_set_flags(buffer, HB_BUFFER_FLAG_REMOVE_DEFAULT_IGNORABLES);
    hb_buffer_set_cluster_level(buffer, HB_BUFFER_CLUSTER_LEVEL_MONOTONE_CHARACTERS);
    order_items(items, count);
    for (size_t i = 0; i < count; i++)
        shape_item(shaping, items[i], buffer, run);
    /* HarfBuzz takes a table that it had no memory for as empty for good, and only malloc tells. */
    run->lacked_memory = errno == ENOMEM;
    for (size_t i = 0; i < count && run->lacked_memory; i++)
        destroy_font(shaping->faces[items[i].start]->file);
    hb_buffer_destroy(buffer);
    run->cost += (uint32_t)(ITEM_COST * count + CHARACTER_COST * shaping->characters->count);
}
