/* Clips, blends and writes the spans and pixels of prepared shapes and jobs. */
#pragma once

#include "../bitmap.h"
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
    /* Unless NULL, each painted pixel is copied here too, so none may be written by other means. */
    uint8_t *scanout;
};

static inline struct painter painter_for(const struct surface *surface, struct paint paint,
                                         struct box clip)
{
    return (struct painter){*surface, paint, box_intersect(clip, surface_bounds(surface)), NULL};
}

/* All of these clip, and take empty spans and boxes. */
void painter_span(const struct painter *painter, int32_t y, int32_t x0, int32_t x1);
void painter_box(const struct painter *painter, struct box box);
/* Paints the pixels whose bits are set. */
void painter_bitmap(const struct painter *painter, const struct bitmap *bitmap);
/* Paints a share of each pixel in 255ths. Rows of `coverage` are `stride` bytes apart. */
void painter_coverage(const struct painter *painter, struct box box, const uint8_t *coverage,
                      size_t stride);

/* Some pixels of a row, both ends included. */
struct span {
    int32_t y, x0, x1;
};

/* A pixel's coordinates in one word. */
static inline uint32_t place_of(int32_t x, int32_t y)
{
    return (uint32_t)y << 16 | (uint32_t)x;
}

static inline int32_t place_x(uint32_t place)
{
    return (int32_t)(place & UINT16_MAX);
}

static inline int32_t place_y(uint32_t place)
{
    return (int32_t)(place >> 16);
}

enum {
    /* A list of places or shares has room for so many more, which vectors may read and write. */
    LIST_SLACK = 16,
};

/* These two are for many at a time, and do not clip. No span is empty, and no pixel comes twice. */
void painter_spans(const struct painter *painter, const struct span *spans, size_t count);
/* Paints a share, above 0, of each pixel. From 1 up it is the whole pixel. */
void painter_pixels(const struct painter *painter, const uint32_t *places, const float *shares,
                    size_t count);

enum {
    SPAN_BATCH_SIZE = 64,
};

/* With x and y exchanged, a sideways surface has its spans along the rows of memory. */
static inline struct painter painter_transposed(const struct painter *painter)
{
    const struct surface *rows = &painter->surface;
    return (struct painter){
        {rows->origin, rows->step_y, rows->step_x, rows->height, rows->width, rows->format},
        painter->paint,
        box_transposed(painter->clip),
        painter->scanout};
}

/* Collects a shape's spans for painter_spans(). Set `count` to 0. */
struct span_batch {
    struct span spans[SPAN_BATCH_SIZE];
    size_t count;
};

static inline void span_batch_flush(struct span_batch *batch, const struct painter *painter)
{
    if (batch->count > 0)
        painter_spans(painter, batch->spans, batch->count);
    batch->count = 0;
}

/* The span is inside the clip. */
ALWAYS_INLINE void span_batch_append(struct span_batch *batch, const struct painter *painter,
                                     struct span span)
{
    batch->spans[batch->count++] = span;
    if (batch->count == SPAN_BATCH_SIZE)
        span_batch_flush(batch, painter);
}

/* The row is inside the clip. The span may be empty, or reach past it. */
ALWAYS_INLINE void span_batch_add(struct span_batch *batch, const struct painter *painter,
                                  int32_t y, int32_t x0, int32_t x1)
{
    struct span span = {y, max32(x0, painter->clip.x0), min32(x1, painter->clip.x1)};
    batch->spans[batch->count] = span;
    batch->count += span.x0 <= span.x1;
    if (batch->count == SPAN_BATCH_SIZE)
        span_batch_flush(batch, painter);
}
