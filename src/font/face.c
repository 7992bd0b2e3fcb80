#include "face.h"

#include <errno.h>
#include <stdlib.h>

#include FT_ADVANCES_H
#include FT_MODULE_H
#include FT_OUTLINE_H

enum {
    /* FreeType's outlines are in 1/64 pixel. */
    OUTLINE_SHIFT = 6,
};

static void *reallocate(FT_Memory memory, long size, long new_size, void *block)
{
    void *moved = realloc(block, (size_t)new_size);
    (void)size;
    ((struct face *)memory->user)->lacked_memory |= !moved;
    return moved;
}

static void *allocate(FT_Memory memory, long size)
{
    return reallocate(memory, 0, size, NULL);
}

static void release(FT_Memory memory, void *block)
{
    (void)memory;
    free(block);
}

static int parse(struct face *face, FT_Long index)
{
    face->memory = (struct FT_MemoryRec_){face, allocate, release, reallocate};
    if (FT_New_Library(&face->memory, &face->library))
        return ENOMEM;
    FT_Add_Default_Modules(face->library);
    if (face->lacked_memory)
        return ENOMEM;
    FT_Set_Default_Properties(face->library);
    FT_Error error = FT_New_Memory_Face(face->library, face->contents.bytes,
                                        (FT_Long)face->contents.size, index, &face->file);
    if (error || face->lacked_memory)
        return face->lacked_memory ? ENOMEM : FONT_DAMAGED;
    FT_Face file = face->file;
    if (FT_IS_SCALABLE(file) ? file->ascender <= file->descender : file->num_fixed_sizes == 0)
        return FONT_EMPTY;
    return !FT_IS_SCALABLE(file) && FT_HAS_COLOR(file) ? FONT_IN_COLOR : 0;
}

static struct face *keep_unless(struct face *face, int error)
{
    if (!error)
        return face;
    face_close(face);
    return NULL;
}

struct face *face_open(const char *path, int index, int *error)
{
    struct face *face = calloc(1, sizeof *face);
    *error = face ? font_file_read(path, &face->contents) : ENOMEM;
    if (!*error)
        *error = parse(face, index);
    return keep_unless(face, *error);
}

struct face *face_open_twin(const struct face *original, int *error)
{
    struct face *face = malloc(sizeof *face);
    if (face)
        *face = (struct face){.contents = original->contents, .is_twin = true};
    *error = face ? parse(face, original->file->face_index) : ENOMEM;
    return keep_unless(face, *error);
}

void face_close(struct face *face)
{
    if (!face)
        return;
    if (face->library)
        FT_Done_Library(face->library);
    if (!face->is_twin)
        free(face->contents.bytes);
    free(face);
}

static int32_t whole(FT_Pos length)
{
    return (int32_t)((length + (1 << (OUTLINE_SHIFT - 1))) >> OUTLINE_SHIFT);
}

/* Of two that are as near, the smaller. */
static int nearest_bitmaps(FT_Face file, int32_t wanted, bool by_height)
{
    int best = 0;
    int32_t least = INT32_MAX;
    for (int i = 0; i < file->num_fixed_sizes; i++) {
        const FT_Bitmap_Size *bitmaps = &file->available_sizes[i];
        int32_t size = by_height ? bitmaps->height : whole(bitmaps->y_ppem);
        int32_t distance = 2 * abs(size - wanted) + (size > wanted);
        best = distance < least ? i : best;
        least = min32(distance, least);
    }
    return best;
}

static bool select_size(struct face *face, int32_t em)
{
    FT_Face file = face->file;
    if (em != face->size) {
        FT_Error error = FT_IS_SCALABLE(file)
                             ? FT_Set_Pixel_Sizes(file, 0, (FT_UInt)em)
                             : FT_Select_Size(file, nearest_bitmaps(file, em, false));
        face->size = error ? 0 : em;
    }
    return face->size > 0;
}

struct strike face_strike(struct face *face, int32_t height)
{
    FT_Face file = face->file;
    if (FT_IS_SCALABLE(file)) {
        /* Hinting needs a whole em. Rounding it down keeps the line within its height. */
        int32_t extent = file->ascender - file->descender;
        int32_t em = max32(1, min32(height * file->units_per_EM / extent, 2 * height));
        return (struct strike){face, em, {height, (height * file->ascender + extent / 2) / extent}};
    }
    const FT_Bitmap_Size *bitmaps = &file->available_sizes[nearest_bitmaps(file, height, true)];
    int32_t em = max32(1, whole(bitmaps->y_ppem));
    int32_t ascent = select_size(face, em) ? whole(file->size->metrics.ascender) : 0;
    return (struct strike){face, em, {max32(1, bitmaps->height), ascent}};
}

uint32_t face_glyph_index(struct face *face, uint32_t character)
{
    return FT_Get_Char_Index(face->file, character);
}

int32_t face_pixels(const struct face *face, int64_t units, int32_t em)
{
    int64_t per_em = face->file->units_per_EM;
    int64_t pixels = floor_div(units * em + per_em / 2, per_em);
    return llabs(pixels) > COORDINATE_LIMIT ? COORDINATE_LIMIT : (int32_t)pixels;
}

static struct box bitmap_bounds(FT_GlyphSlot slot)
{
    int32_t top = 1 - slot->bitmap_top;
    return (struct box){slot->bitmap_left, top, slot->bitmap_left + (int32_t)slot->bitmap.width - 1,
                        top + (int32_t)slot->bitmap.rows - 1};
}

static struct box load(struct glyph glyph, bool smooth)
{
    FT_Face file = glyph.face->file;
    FT_GlyphSlot slot = file->glyph;
    FT_Int32 target = smooth ? FT_LOAD_TARGET_NORMAL : FT_LOAD_TARGET_MONO;
    if (!select_size(glyph.face, glyph.size) ||
        FT_Load_Glyph(file, glyph.index, FT_IS_SCALABLE(file) ? FT_LOAD_NO_BITMAP | target : 0))
        return BOX_EMPTY;
    if (slot->format == FT_GLYPH_FORMAT_BITMAP)
        return bitmap_bounds(slot);
    if (slot->format != FT_GLYPH_FORMAT_OUTLINE || slot->outline.n_points == 0)
        return BOX_EMPTY;
    FT_BBox box;
    FT_Outline_Get_CBox(&slot->outline, &box);
    if (!smooth && FT_Render_Glyph(slot, FT_RENDER_MODE_MONO))
        return BOX_EMPTY;
    return box_grown(
        (struct box){(int32_t)(box.xMin >> OUTLINE_SHIFT), -(int32_t)(box.yMax >> OUTLINE_SHIFT),
                     (int32_t)(box.xMax >> OUTLINE_SHIFT), -(int32_t)(box.yMin >> OUTLINE_SHIFT)},
        1);
}

bool glyph_bounds(struct glyph glyph, bool smooth, struct box *bounds)
{
    struct face *face = glyph.face;
    face->lacked_memory = false;
    if (glyph.size != face->loaded.size || glyph.index != face->loaded.index ||
        smooth != face->is_smooth)
        face->bounds = load(glyph, smooth);
    face->loaded = face->lacked_memory ? (struct glyph){0} : glyph;
    face->is_smooth = smooth;
    *bounds = face->bounds;
    return !face->lacked_memory;
}

int32_t glyph_advance(struct glyph glyph)
{
    FT_Face file = glyph.face->file;
    FT_Fixed units;
    if (!FT_IS_SCALABLE(file)) {
        /* A bitmap that could not be loaded is as wide as the widest. */
        bool is_loaded = glyph_bounds(glyph, false, &(struct box){0});
        return max32(0,
                     whole(is_loaded ? file->glyph->advance.x : file->size->metrics.max_advance));
    }
    /* From the font's own table, which is far quicker than loading the glyph. */
    if (FT_Get_Advance(file, glyph.index, FT_LOAD_NO_SCALE | FT_ADVANCE_FLAG_FAST_ONLY, &units)) {
        glyph.face->loaded.size = 0;
        if (FT_Get_Advance(file, glyph.index, FT_LOAD_NO_SCALE, &units))
            return 0;
    }
    return units > 0 ? max32(1, face_pixels(glyph.face, units, glyph.size)) : 0;
}

/* FreeType's rows count upwards, from the one on the baseline. */
static void send_spans(int y, int count, const FT_Span *spans, void *context)
{
    const struct ink_sink *sink = context;
    for (const FT_Span *span = spans; span < spans + count; span++)
        sink->span(sink->context, -y, span->x, span->x + span->len - 1, span->coverage);
}

/* The highest bit of a pixel, so a bitmap in greys is drawn in black and white. */
static bool is_inked(const uint8_t *row, int32_t bits, int32_t x)
{
    return row[x * bits / 8] >> (7 - x * bits % 8) & 1;
}

static void send_bitmap(FT_GlyphSlot slot, const struct ink_sink *sink)
{
    static const int32_t depths[FT_PIXEL_MODE_MAX] = {[FT_PIXEL_MODE_MONO] = 1,
                                                      [FT_PIXEL_MODE_GRAY2] = 2,
                                                      [FT_PIXEL_MODE_GRAY4] = 4,
                                                      [FT_PIXEL_MODE_GRAY] = 8};
    int32_t bits = depths[slot->bitmap.pixel_mode];
    struct box all = bitmap_bounds(slot);
    struct box ink = box_intersect(all, sink->window);
    for (int32_t y = ink.y0; y <= ink.y1 && bits > 0; y++) {
        const uint8_t *row = slot->bitmap.buffer + (ptrdiff_t)(y - all.y0) * slot->bitmap.pitch;
        for (int32_t x = ink.x0; x <= ink.x1; x++) {
            int32_t start = x;
            while (x <= ink.x1 && is_inked(row, bits, x - all.x0))
                x++;
            if (x > start)
                sink->span(sink->context, y, start, x - 1, UINT8_MAX);
        }
    }
}

void glyph_render(struct glyph glyph, const struct ink_sink *sink)
{
    struct ink_sink within = *sink;
    struct box box;
    glyph_bounds(glyph, sink->smooth, &box);
    box = within.window = box_intersect(box, sink->window);
    FT_GlyphSlot slot = glyph.face->file->glyph;
    if (box_is_empty(box))
        return;
    FT_Raster_Params direct = {
        .flags = FT_RASTER_FLAG_AA | FT_RASTER_FLAG_DIRECT | FT_RASTER_FLAG_CLIP,
        .gray_spans = send_spans,
        .user = &within,
        .clip_box = {box.x0, -box.y1, box.x1 + 1, 1 - box.y0},
    };
    if (slot->format == FT_GLYPH_FORMAT_OUTLINE)
        FT_Outline_Render(slot->library, &slot->outline, &direct);
    else
        send_bitmap(slot, &within);
}
