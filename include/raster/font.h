/* What the rasteriser needs of a font. font/freetype.h makes one. */
#pragma once

#include <stddef.h>

#include "raster/geometry.h"

enum {
    /* A line is laid out so many characters at a time. */
    RUN_CHARACTERS = 1024,
    RUN_GLYPHS = 2 * RUN_CHARACTERS,
    FONT_NAME_SIZE = 128,
};

/* One line of valid UTF-8. `height` is a pen's text_size. */
struct lettering {
    const char *text;
    size_t length;
    int32_t height;
};

struct line_metrics {
    int32_t height; /* from the top of the ascent to the foot of the descent */
    int32_t ascent; /* the rows above the baseline */
};

struct face;
struct problem;

/* Its ink counts from its origin: the pixel that stands on the baseline at the pen. */
struct glyph {
    struct face *face;
    uint32_t index;
    int32_t size;
};

struct placed_glyph {
    struct glyph glyph;
    int32_t x, y; /* of its origin, from the pen and from the top of the line */
    int32_t advance;
};

/* Part of a line, from left to right. */
struct glyph_run {
    size_t count;
    uint32_t cost;      /* of laying it out, roughly in nanoseconds */
    bool lacked_memory; /* so its glyphs may be wrong or missing */
    struct placed_glyph glyphs[RUN_GLYPHS];
};

/* Takes a glyph's ink. */
struct ink_sink {
    struct box window; /* no ink outside it is sent */
    bool smooth;       /* without it, every coverage is 255 */
    void (*span)(void *context, int32_t y, int32_t x0, int32_t x1, uint8_t coverage);
    void *context;
};

/* A font that cannot be loaded has no height and no glyphs. */
struct font {
    struct line_metrics (*metrics)(struct font *font, int32_t height);
    /* Takes the next run off `rest`. False if there is none. */
    bool (*lay_out)(struct font *font, struct lettering *rest, struct glyph_run *run);
    /* Whether all that the text needs is known to be loaded. It loads nothing. */
    bool (*is_ready)(struct font *font, struct lettering text);
    /* Says why the last attempt to load it, or a font that stands in for it, failed. */
    void (*explain)(struct font *font, struct problem *problem);
    /* Gives a box that holds all of the glyph's ink. False when memory runs out. */
    bool (*bounds)(struct glyph glyph, bool smooth, struct box *box);
    void (*render)(struct glyph glyph, const struct ink_sink *sink);
    struct glyph_cache *cache; /* fonts may share one */
};

static inline int64_t glyph_run_width(const struct glyph_run *run)
{
    int64_t width = 0;
    for (size_t i = 0; i < run->count; i++)
        width += run->glyphs[i].advance;
    return width;
}

/* In pixels, for a short text; 0 for a NULL font. */
static inline int32_t font_text_width(struct font *font, int32_t height, const char *text,
                                      size_t length)
{
    struct lettering rest = {text, length, height};
    struct glyph_run run;
    int64_t width = 0;
    while (font && font->lay_out(font, &rest, &run))
        width += glyph_run_width(&run);
    return width < INT32_MAX ? (int32_t)width : INT32_MAX;
}
