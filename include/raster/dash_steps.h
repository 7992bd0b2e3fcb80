/* Which steps of a thin line's walk lie in a dash. Distances are in 1/65536 pixel. */
#pragma once

#include "raster/fast.h"
#include "raster/pen.h"

struct dash_steps {
    const struct dash *dash;
    int64_t phase, length;
    /* In 1/256 pixel along the longer axis: from the true start to step 0, and to the true end. */
    int32_t lead, major;
    int32_t done;
    double slant; /* the distance for each of those units */
    double scale; /* from a distance to a fraction of the pattern */
};

/* How far the dashes' phase moves on over a segment. */
int64_t dash_steps_length(struct point from, struct point to);

/* `phase` is that of the dashes at `from`, and `skipped` is the walk's. */
void dash_steps_begin(struct dash_steps *steps, const struct dash *dash, int64_t phase,
                      struct point from, struct point to, int32_t skipped);
/* A bit for each of the next 1 to 64 steps. */
uint64_t dash_steps_next(struct dash_steps *steps, int32_t count);
