/* A stroke as a list of parts, which are traced into a tile's coverage and then painted. */
#pragma once

#include "../paint/painter.h"
#include "caps_joins.h"

enum {
    GROUP_PARTS = 16,
};

/* How far the tracing of a tile has got, so that it can pause inside a part. */
struct trace_progress {
    uint64_t cost_limit; /* it pauses when the coverage's cost reaches this */
    size_t part;
    size_t marks_done, marks_met; /* in this part: in all, and since it was last taken up */
    bool is_paused;
};

/* Whether the next mark of a part is to be traced now. */
static inline bool progress_takes_mark(struct trace_progress *progress,
                                       const struct coverage *coverage)
{
    if (progress->marks_met++ < progress->marks_done)
        return false;
    progress->is_paused = coverage->cost >= progress->cost_limit;
    progress->marks_done += !progress->is_paused;
    return !progress->is_paused;
}

/* Each part starts with a box that holds its pixels. */
struct outline {
    struct point anchor; /* pieces are measured from its nearest pixel */
    bool smooth, has_inside, is_wide, is_one_piece;
    float ink; /* an antialiased line under a pixel wide is one pixel wide, and this much fainter */
    /* Adds at least those pieces of a part that meet the coverage's window. */
    void (*trace)(const void *context, struct coverage *coverage, const void *part,
                  struct trace_progress *progress);
    uint32_t part_size, count;
    uint32_t painted; /* so many of the first parts are already on the surface */
};

static inline struct outline outline_for(const struct pen *pen, struct point anchor)
{
    return (struct outline){.anchor = anchor,
                            .smooth = pen->antialias,
                            .has_inside = pen->width > 2 * FIXED_ONE,
                            .is_wide = pen->width > 12 * FIXED_ONE,
                            .ink = (float)min32(pen->width, FIXED_ONE) / FIXED_ONE};
}

/* Where a point is, as the pieces of an outline with this anchor are measured. */
static inline struct vector place_from(struct point anchor, struct point point)
{
    return (struct vector){(double)point.x / FIXED_ONE - fixed_round(anchor.x),
                           (double)point.y / FIXED_ONE - fixed_round(anchor.y)};
}

/* An outline's parts, or those of them that may meet a tile. */
struct part_list {
    const void *context; /* for tracing them: a style, or a survey */
    const char *parts;
    const struct box *groups; /* round each GROUP_PARTS of them, or NULL */
    const uint32_t *chosen;   /* their indices, in order */
    size_t count;
};

static inline size_t outline_group_count(const struct outline *outline)
{
    return (outline->count + GROUP_PARTS - 1) / GROUP_PARTS;
}

void outline_find_groups(const struct outline *outline, const void *parts, struct box *groups);

/* Chooses the parts that meet `box`, and returns their bounds within that box. */
struct box outline_choose(const struct outline *outline, struct part_list *list, uint32_t *chosen,
                          struct box box);

struct tracing {
    struct coverage fresh, painted;
    struct trace_progress progress;
};

/* The second memory is for painted parts. With a painter, an aliased tile may be painted as it is
 * traced. */
void outline_start(const struct outline *outline, struct tracing *tracing,
                   const struct coverage_memory memory[2], struct box tile,
                   const struct painter *painter);
/* Traces for about this cost. True once the tile is complete, and `fresh` is ready to paint. */
bool outline_trace(const struct outline *outline, const struct part_list *list,
                   struct tracing *tracing, const struct paint *paint, uint64_t cost);
