/* Where every shape ends: it clips, blends and writes pixels. */
#pragma once

#include "bitmap.h"
#include "raster/pen.h"
#include "raster/surface.h"

/* A pen's colour and blend, for one pixel format. */
struct paint {
    struct color color;
    uint32_t pixel; /* the colour, packed; under xor, the bits to flip */
    bool is_xor;
    bool stores; /* whole pixels are plain stores, so painting one twice does no harm */
};

struct paint paint_of(struct color color, enum blend blend, enum pixel_format format);

struct painter {
    struct surface surface;
    struct paint paint;
    struct box clip; /* inside the surface; may be empty */
};

static inline struct painter painter_for(const struct surface *surface, struct paint paint,
                                         struct box clip)
{
    return (struct painter){*surface, paint, box_intersect(clip, surface_bounds(surface))};
}

/* All of these clip, and take empty spans and boxes. */
void painter_span(const struct painter *painter, int32_t y, int32_t x0, int32_t x1);
void painter_box(const struct painter *painter, struct box box);
/* Paints the pixels whose bits are set. */
void painter_bitmap(const struct painter *painter, const struct bitmap *bitmap);
/* Paints a share, from 0 to 1, of each pixel. */
void painter_shade(const struct painter *painter, int32_t y, int32_t x0, int32_t x1,
                   float coverage);
/* Paints a share of each pixel in 255ths. Rows of `coverage` are `stride` bytes apart. */
void painter_coverage(const struct painter *painter, struct box box, const uint8_t *coverage,
                      size_t stride);
