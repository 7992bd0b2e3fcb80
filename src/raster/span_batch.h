/* Collects a shape's spans for the painter, along the rows of memory whatever the rotation. */
#pragma once

#include <stdlib.h>

#include "painter.h"

enum {
    SPAN_BATCH_SIZE = 64,
};

/* Whether rows of memory run down the picture. */
static inline bool surface_is_sideways(const struct surface *surface)
{
    return labs(surface->step_x) > labs(surface->step_y);
}

/* The same painter with x and y swapped. */
static inline struct painter painter_transposed(const struct painter *painter)
{
    const struct surface *rows = &painter->surface;
    struct box clip = painter->clip;
    return (struct painter){
        {rows->origin, rows->step_y, rows->step_x, rows->height, rows->width, rows->format},
        painter->paint,
        {clip.y0, clip.x0, clip.y1, clip.x1}};
}

/* Set `count` to 0. */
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
