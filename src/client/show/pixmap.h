/* A picture that the client has decoded, on its way to being an upright file for the daemon. */
#pragma once

#include "formats.h"

struct pixmap {
    /* The caller sets these. The size is as stored, before any turn. */
    uint32_t width, height;
    bool has_alpha;
    bool is_deep; /* a channel is two bytes, the high one first */
    struct orientation orientation;

    size_t header_size, pixel_size;
    uint8_t *pixels;                /* upright */
    uint8_t *corner;                /* where the first stored pixel goes */
    ptrdiff_t pixel_step, row_step; /* along a stored row, and to the next */
};

/*
 * The pixels are kept in the spare room of the output, which must be empty, so a pixmap that is
 * never finished needs no release. Fails at the daemon's limits, or when memory runs out.
 */
bool pixmap_start(struct pixmap *pixmap, struct conversion *conversion);
/* Sets a stored row's pixels from x on, `step` apart. They are red, green, blue and any alpha. */
void pixmap_put(const struct pixmap *pixmap, uint32_t x, uint32_t y, uint32_t step,
                const uint8_t *bytes);
/* Leaves a PPM in the output, or a PNG if there is alpha. */
bool pixmap_finish(const struct pixmap *pixmap, struct conversion *conversion);
