/* Rendered glyphs in a fixed amount of memory, as the lists that a painter takes. */
#pragma once

#include "raster/font.h"

enum {
    INK_PIXEL_LIMIT = 16384,
    INK_SPAN_LIMIT = 8192,
    /* So many pixels may be read from any place in the arrays. */
    INK_LANES = 4,
};

struct ink_span {
    uint16_t y, x0, x1;
};

/* One glyph. Pixels and spans count from the top left of `box`, row by row, and no pixel comes
 * twice. */
struct ink {
    struct glyph glyph;
    bool smooth;
    bool is_transposed; /* x and y have changed places, so that spans run down the glyph */
    struct box box;     /* from the glyph's origin; empty if there is no ink */
    uint32_t pixel_count, span_count, span_area;
    const uint32_t *places;
    const float *shares;
    const struct ink_span *spans; /* covered whole */
};

/* Only the pages that it fills become resident. NULL when memory runs out. */
struct glyph_cache *glyph_cache_create(void);
/* Also takes NULL. */
void glyph_cache_destroy(struct glyph_cache *cache);

/*
 * Renders the glyph if it is new, and adds the work to *cost. NULL if the glyph is too large, the
 * cache is full, or memory runs out. The ink lasts, unchanged, until the cache is emptied.
 */
const struct ink *glyph_cache_find(struct font *font, const struct glyph *glyph, bool smooth,
                                   bool is_transposed, uint64_t *cost);
/* Empties the cache if it has run out of room. Prepared shapes point into the cache, so only a job
 * may call this: none is waiting to be drawn then. */
void glyph_cache_make_room(struct glyph_cache *cache);
