/* Collects a shape's spans for the painter, along the rows of memory whatever the rotation. */
#pragma once

#include "painter.h"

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
        box_transposed(painter->clip)};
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
