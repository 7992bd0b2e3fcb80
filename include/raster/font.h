/* What the rasteriser needs of a font. font/freetype.h makes one. */
#pragma once

#include <stddef.h>

#include "raster/geometry.h"

/* One line of valid UTF-8, `height` pixels from the top of its ascent to the foot of its descent.
 */
struct lettering {
    const char *text;
    size_t length;
    int32_t height;
};

struct glyph {
    uint32_t index;
    int32_t height;  /* of its line */
    int32_t advance; /* in pixels */
};

/* Takes a glyph's ink. Coordinates count from the top left of its cell. */
struct ink_sink {
    struct box window; /* no ink outside it is sent */
    bool smooth;       /* without it, every coverage is 255 */
    void (*span)(void *context, int32_t y, int32_t x0, int32_t x1, uint8_t coverage);
    void *context;
};

/* Each loads the font if need be. One that cannot be loaded has no width and no glyphs. */
struct font {
    int32_t (*width)(struct font *font, struct lettering lettering);
    /* Takes the first character off `rest`. False if there is none. */
    bool (*next)(struct font *font, struct lettering *rest, struct glyph *glyph);
    /* Holds all of the glyph's ink. */
    struct box (*bounds)(struct font *font, struct glyph glyph, bool smooth);
    void (*render)(struct font *font, struct glyph glyph, const struct ink_sink *sink);
};

/* In pixels, up to INT32_MAX; 0 for a NULL font. `height` is a pen's text_size. */
static inline int32_t font_text_width(struct font *font, int32_t height, const char *text,
                                      size_t length)
{
    return font ? font->width(font, (struct lettering){text, length, height}) : 0;
}
