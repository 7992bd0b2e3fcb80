/* Lists the pixels of one thin segment that lie inside a clip and in a dash, many at a time. */
#pragma once

#include "../dash.h"
#include "raster/dash_steps.h"

enum {
    /* The most pixels that one call lists. */
    SEGMENT_STEPS = 64,
};

/* A pixel is listed as x * per_x + y * per_y, modulo 2^32. */
struct pixel_units {
    uint32_t per_x, per_y;
};

struct thin_segment {
    struct walk walk;
    struct walk_fractions fractions;
    struct dash_steps dashes;
};

/* The clip is on a surface. `phase` is that of the dashes at `from`. False if nothing is visible.
 */
bool thin_segment_begin(struct thin_segment *segment, const struct dash *dash, distance phase,
                        struct point from, struct point to, struct box clip);

static inline bool thin_segment_has_more(const struct thin_segment *segment)
{
    return segment->dashes.done < segment->walk.count;
}

/* Returns how many it has listed, which may be none. */
size_t thin_segment_next(struct thin_segment *segment, struct pixel_units units, uint32_t *pixels);
