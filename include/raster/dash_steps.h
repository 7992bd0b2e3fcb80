/* Which steps of a thin line's walk lie in a dash. Distances are in 1/65536 pixel. */
#pragma once

#include "raster/fast.h"
#include "raster/pen.h"

struct dash_steps {
    const struct dash *dash;
    int64_t length;
    int64_t lead; /* from the true start to step 0, along the longer axis, in 1/256 pixel */
    int32_t major;
    int32_t done;
    int64_t edge;                /* where the next dash or gap starts */
    int64_t estimate;            /* of the step there */
    size_t index;                /* of the length that starts there */
    int64_t strides[DASH_LIMIT]; /* what each length adds to the estimate */
};

/* How far the dashes' phase moves on over a segment. */
int64_t dash_steps_length(struct point from, struct point to);

/* The walk is on a surface, and from that segment. `phase` is that of the dashes at `from`. */
void dash_steps_begin(struct dash_steps *steps, const struct dash *dash, int64_t phase,
                      struct point from, struct point to, const struct walk *walk);
/* A bit for each of the next 1 to 64 steps. */
uint64_t dash_steps_next(struct dash_steps *steps, int32_t count);
