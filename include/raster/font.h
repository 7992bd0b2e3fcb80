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

/* Takes a font's ink. Coordinates count from the text's top left. */
struct ink_sink {
    struct box window; /* ink outside it need not be sent */
    bool smooth;       /* without it, every coverage is 255 */
    void (*span)(void *context, int32_t y, int32_t x0, int32_t x1, uint8_t coverage);
    void *context;
};

/* Both load the font if need be. One that cannot be loaded has no width and no ink. */
struct font {
    int32_t (*width)(struct font *font, struct lettering lettering);
    void (*render)(struct font *font, struct lettering lettering, const struct ink_sink *sink);
};

/* In pixels, up to INT32_MAX; 0 for a NULL font. `height` is a pen's text_size. */
static inline int32_t font_text_width(struct font *font, int32_t height, const char *text,
                                      size_t length)
{
    return font ? font->width(font, (struct lettering){text, length, height}) : 0;
}
