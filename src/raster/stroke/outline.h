/* A stroke as a list of parts, which are traced into a tile's coverage and then painted. */
#pragma once

#include "../painter.h"
#include "caps_joins.h"

/* How far the tracing of a tile has got, so that it can pause inside a part. */
struct progress {
    uint64_t cost_limit; /* it pauses when the coverage's cost reaches this */
    size_t part;
    size_t marks_done, marks_met; /* in this part: in all, and since it was last taken up */
    bool is_paused;
};

/* Whether the next mark of a part is to be traced now. */
static inline bool progress_takes_mark(struct progress *progress, const struct coverage *coverage)
{
    if (progress->marks_met++ < progress->marks_done)
        return false;
    progress->is_paused = coverage->cost >= progress->cost_limit;
    progress->marks_done += !progress->is_paused;
    return !progress->is_paused;
}

struct outline {
    struct stroke_style style;
    struct point anchor; /* pieces are measured from its nearest pixel */
    bool smooth;
    /* Adds at least those pieces of the progress's part that meet the coverage's window. */
    void (*trace)(const struct stroke_style *style, struct coverage *coverage, const void *parts,
                  struct progress *progress);
    size_t count;
    size_t painted; /* so many of the first parts are already on the surface */
};

/* Where a point is, as the pieces of an outline with this anchor are measured. */
static inline struct vector place_from(struct point anchor, struct point point)
{
    return (struct vector){(double)point.x / FIXED_ONE - fixed_round(anchor.x),
                           (double)point.y / FIXED_ONE - fixed_round(anchor.y)};
}

struct tracing {
    struct coverage whole, painted;
    struct progress progress;
    bool is_on_whole;
};

/* `memory` has coverage_size() bytes, or twice that if any parts are painted. */
void outline_start(const struct outline *outline, struct tracing *tracing, uint64_t *memory,
                   struct box tile);
/* Traces for about this cost. True once the tile is complete. */
bool outline_trace(const struct outline *outline, const void *parts, struct tracing *tracing,
                   uint64_t cost);
void outline_paint(const struct outline *outline, const struct tracing *tracing,
                   const struct painter *painter);
