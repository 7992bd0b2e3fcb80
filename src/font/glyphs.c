#include "glyphs.h"

#include FT_ADVANCES_H
#include FT_OUTLINE_H

#include "base/utf8.h"

enum {
    /* FreeType's outlines are in 1/64 pixel. */
    OUTLINE_SHIFT = 6,
};

/* Hinting needs a whole em. Rounding it down keeps the line within its height. */
static int32_t em_of(FT_Face face, int32_t height)
{
    int32_t em = height * face->units_per_EM / (face->ascender - face->descender);
    return max32(1, min32(em, 2 * height));
}

/* From the font's own table, which is far quicker than loading the glyph. */
static int32_t advance_of(FT_Face face, FT_UInt index, int32_t height)
{
    FT_Fixed units;
    if (FT_Get_Advance(face, index, FT_LOAD_NO_SCALE, &units) || units <= 0)
        return 0;
    int64_t per_em = face->units_per_EM;
    int64_t pixels = ((int64_t)units * em_of(face, height) + per_em / 2) / per_em;
    return pixels > INT32_MAX ? INT32_MAX : max32((int32_t)pixels, 1);
}

bool glyphs_next(FT_Face face, struct lettering *rest, struct glyph *glyph)
{
    uint32_t character;
    size_t size = rest->length > 0 ? utf8_decode(rest->text, rest->length, &character) : 0;
    if (size == 0)
        return false;
    rest->text += size;
    rest->length -= size;
    FT_UInt index = FT_Get_Char_Index(face, character == '\t' ? ' ' : character);
    *glyph = (struct glyph){index, rest->height, advance_of(face, index, rest->height)};
    return true;
}

int32_t glyphs_width(FT_Face face, struct lettering lettering)
{
    int64_t width = 0;
    for (struct glyph glyph; glyphs_next(face, &lettering, &glyph);) {
        width += glyph.advance;
        if (width >= INT32_MAX)
            return INT32_MAX;
    }
    return (int32_t)width;
}

/* Where a glyph's ink goes. FreeType's rows count upwards, from the one on the baseline. */
struct placement {
    const struct ink_sink *sink;
    int32_t bottom_row;
};

static void send_spans(int y, int count, const FT_Span *spans, void *context)
{
    const struct placement *at = context;
    for (const FT_Span *span = spans; span < spans + count; span++) {
        int32_t x = span->x;
        at->sink->span(at->sink->context, at->bottom_row - y, x, x + span->len - 1, span->coverage);
    }
}

static bool bit_at(const uint8_t *row, int32_t x)
{
    return row[x / 8] >> (7 - x % 8) & 1;
}

static void send_bitmap(FT_GlyphSlot slot, const struct placement *at)
{
    int32_t left = slot->bitmap_left;
    int32_t top = at->bottom_row + 1 - slot->bitmap_top;
    struct box ink = {left, top, left + (int32_t)slot->bitmap.width - 1,
                      top + (int32_t)slot->bitmap.rows - 1};
    ink = box_intersect(ink, at->sink->window);
    for (int32_t y = ink.y0; y <= ink.y1; y++) {
        const uint8_t *row = slot->bitmap.buffer + (ptrdiff_t)(y - top) * slot->bitmap.pitch;
        for (int32_t x = ink.x0; x <= ink.x1; x++) {
            int32_t start = x;
            while (x <= ink.x1 && bit_at(row, x - left))
                x++;
            if (x > start)
                at->sink->span(at->sink->context, y, start, x - 1, UINT8_MAX);
        }
    }
}

void glyphs_load(FT_Face face, struct glyph glyph, bool smooth, struct loaded_glyph *loaded)
{
    bool same_height = glyph.height == loaded->glyph.height;
    if (same_height && glyph.index == loaded->glyph.index && smooth == loaded->smooth)
        return;
    int32_t extent = face->ascender - face->descender;
    int32_t bottom_row = (glyph.height * face->ascender + extent / 2) / extent - 1;
    *loaded = (struct loaded_glyph){.bounds = BOX_EMPTY};
    if (!same_height && FT_Set_Pixel_Sizes(face, 0, (FT_UInt)em_of(face, glyph.height)))
        return;
    *loaded = (struct loaded_glyph){glyph, smooth, bottom_row, BOX_EMPTY};

    FT_GlyphSlot slot = face->glyph;
    FT_Int32 target = smooth ? FT_LOAD_TARGET_NORMAL : FT_LOAD_TARGET_MONO;
    if (FT_Load_Glyph(face, glyph.index, FT_LOAD_NO_BITMAP | target) ||
        slot->format != FT_GLYPH_FORMAT_OUTLINE || slot->outline.n_points == 0)
        return;
    FT_BBox box;
    FT_Outline_Get_CBox(&slot->outline, &box);
    if (smooth || FT_Render_Glyph(slot, FT_RENDER_MODE_MONO) == 0)
        loaded->bounds = box_grown((struct box){(int32_t)(box.xMin >> OUTLINE_SHIFT),
                                                bottom_row - (int32_t)(box.yMax >> OUTLINE_SHIFT),
                                                (int32_t)(box.xMax >> OUTLINE_SHIFT),
                                                bottom_row - (int32_t)(box.yMin >> OUTLINE_SHIFT)},
                                   1);
}

void glyphs_render(FT_Face face, const struct loaded_glyph *loaded, const struct ink_sink *sink)
{
    struct placement at = {sink, loaded->bottom_row};
    struct box box = box_intersect(loaded->bounds, sink->window);
    if (box_is_empty(box))
        return;
    FT_Raster_Params direct = {
        .flags = FT_RASTER_FLAG_AA | FT_RASTER_FLAG_DIRECT | FT_RASTER_FLAG_CLIP,
        .gray_spans = send_spans,
        .user = &at,
        .clip_box = {box.x0, at.bottom_row - box.y1, box.x1 + 1, at.bottom_row - box.y0 + 1},
    };
    if (loaded->smooth)
        FT_Outline_Render(face->glyph->library, &face->glyph->outline, &direct);
    else
        send_bitmap(face->glyph, &at);
}
