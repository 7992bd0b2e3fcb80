#include "font/glyphs.h"

#include FT_ADVANCES_H
#include FT_OUTLINE_H

#include "base/utf8.h"

enum {
    /* FreeType's outlines are in 1/64 pixel. */
    OUTLINE_SHIFT = 6,
    /* Glyphs that take no room are piled no higher than this, or one spot could take hours. */
    PILE_LIMIT = 8,
};

struct layout {
    FT_Face face;
    struct lettering rest;
    int32_t em; /* in pixels */
    FT_UInt glyph;
    int64_t x, next_x; /* of this glyph and the one after it */
};

static struct layout layout_start(FT_Face face, struct lettering lettering)
{
    /* Hinting needs a whole em. Rounding it down keeps the line within its height. */
    int32_t em = lettering.height * face->units_per_EM / (face->ascender - face->descender);
    return (struct layout){face, lettering, max32(1, min32(em, 2 * lettering.height)), 0, 0, 0};
}

/* From the font's own table, which is far quicker than loading the glyph. */
static int64_t advance_of(const struct layout *layout)
{
    FT_Fixed units;
    if (FT_Get_Advance(layout->face, layout->glyph, FT_LOAD_NO_SCALE, &units) || units <= 0)
        return 0;
    int64_t per_em = layout->face->units_per_EM;
    int64_t pixels = ((int64_t)units * layout->em + per_em / 2) / per_em;
    return pixels > 0 ? pixels : 1;
}

static bool layout_next(struct layout *layout)
{
    uint32_t character;
    struct lettering *rest = &layout->rest;
    size_t size = rest->length > 0 ? utf8_decode(rest->text, rest->length, &character) : 0;
    if (size == 0)
        return false;
    rest->text += size;
    rest->length -= size;
    layout->glyph = FT_Get_Char_Index(layout->face, character == '\t' ? ' ' : character);
    layout->x = layout->next_x;
    layout->next_x += advance_of(layout);
    return true;
}

int32_t glyphs_width(FT_Face face, struct lettering lettering)
{
    struct layout layout = layout_start(face, lettering);
    while (layout_next(&layout)) {
        if (layout.next_x >= INT32_MAX)
            return INT32_MAX;
    }
    return (int32_t)layout.next_x;
}

/* Where a glyph's ink goes. FreeType's rows count upwards, from the one on the baseline. */
struct placement {
    const struct ink_sink *sink;
    int32_t x, bottom_row;
};

static void send_spans(int y, int count, const FT_Span *spans, void *context)
{
    const struct placement *at = context;
    for (const FT_Span *span = spans; span < spans + count; span++) {
        int32_t x = at->x + span->x;
        at->sink->span(at->sink->context, at->bottom_row - y, x, x + span->len - 1, span->coverage);
    }
}

static bool bit_at(const uint8_t *row, int32_t x)
{
    return row[x / 8] >> (7 - x % 8) & 1;
}

static void send_bitmap(FT_GlyphSlot slot, const struct placement *at)
{
    int32_t left = at->x + slot->bitmap_left;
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

/* The part of the window that the loaded glyph may touch, in FreeType's terms. */
static bool visible_part(FT_GlyphSlot slot, const struct placement *at, FT_BBox *part)
{
    FT_BBox outline;
    FT_Outline_Get_CBox(&slot->outline, &outline);
    struct box window = at->sink->window;
    struct box box = box_intersect((struct box){window.x0 - at->x, at->bottom_row - window.y1,
                                                window.x1 - at->x, at->bottom_row - window.y0},
                                   (struct box){(int32_t)(outline.xMin >> OUTLINE_SHIFT) - 1,
                                                (int32_t)(outline.yMin >> OUTLINE_SHIFT) - 1,
                                                (int32_t)(outline.xMax >> OUTLINE_SHIFT) + 1,
                                                (int32_t)(outline.yMax >> OUTLINE_SHIFT) + 1});
    *part = (FT_BBox){box.x0, box.y0, box.x1 + 1, box.y1 + 1};
    return !box_is_empty(box) && slot->outline.n_points > 0;
}

static void render_glyph(FT_Face face, FT_UInt glyph, struct placement at)
{
    FT_Int32 target = at.sink->smooth ? FT_LOAD_TARGET_NORMAL : FT_LOAD_TARGET_MONO;
    FT_GlyphSlot slot = face->glyph;
    FT_Raster_Params direct = {
        .flags = FT_RASTER_FLAG_AA | FT_RASTER_FLAG_DIRECT | FT_RASTER_FLAG_CLIP,
        .gray_spans = send_spans,
        .user = &at,
    };
    if (FT_Load_Glyph(face, glyph, FT_LOAD_NO_BITMAP | target) ||
        slot->format != FT_GLYPH_FORMAT_OUTLINE || !visible_part(slot, &at, &direct.clip_box))
        return;
    if (at.sink->smooth)
        FT_Outline_Render(slot->library, &slot->outline, &direct);
    else if (FT_Render_Glyph(slot, FT_RENDER_MODE_MONO) == 0)
        send_bitmap(slot, &at);
}

void glyphs_render(FT_Face face, struct lettering lettering, const struct ink_sink *sink)
{
    struct layout layout = layout_start(face, lettering);
    if (FT_Set_Pixel_Sizes(face, 0, (FT_UInt)layout.em))
        return;
    int32_t extent = face->ascender - face->descender;
    int32_t ascent = (lettering.height * face->ascender + extent / 2) / extent;
    /* How far a glyph's ink may stray from its own cell. */
    int32_t overhang = 2 * lettering.height + 2;
    if (sink->window.y1 < -overhang || sink->window.y0 > lettering.height + overhang)
        return;

    size_t piled = 0;
    while (layout_next(&layout) && layout.x - overhang <= sink->window.x1) {
        piled = layout.next_x == layout.x ? piled + 1 : 0;
        if (piled <= PILE_LIMIT && layout.next_x + overhang >= sink->window.x0)
            render_glyph(face, layout.glyph,
                         (struct placement){sink, (int32_t)layout.x, ascent - 1});
    }
}
