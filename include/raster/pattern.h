/* Test patterns. The same request and size always give the same pixels, but for `card`'s text. */
#pragma once

#include "raster/job.h"
#include "raster/line.h"
#include "raster/shape.h"

enum pattern_kind {
    PATTERN_SMPTE,
    PATTERN_SMPTE_SD,
    PATTERN_EBU,
    PATTERN_PLUGE,
    PATTERN_RAMP,
    PATTERN_WINDOW,
    PATTERN_GRID,
    PATTERN_OVERSCAN,
    PATTERN_CHECKER,
    PATTERN_STRIPES,
    PATTERN_STAR,
    PATTERN_CARD,
    PATTERN_COUNT,
};

enum {
    STAR_DEFAULT_RAYS = 360,
};

struct pattern_request {
    enum pattern_kind kind;
    int32_t amount; /* STEPS, PERCENT, STEP, SIZE or RAYS, within its limits; 0 for the default */
    struct color color; /* of a window */
    bool vertical;      /* of stripes */
    bool limited;       /* levels 16..235, or 64..940 in a 10-bit format */
};

struct pattern_info {
    const char *name, *arguments, *summary;
    const char *amount_name; /* NULL when the pattern takes no number */
    int32_t least, most;
};

const struct pattern_info *pattern_info(enum pattern_kind kind);

/*
 * Lays the pattern out over the pen's clip, even where that reaches past the surface, or over the
 * surface when the clip is off, and covers all of it. Of the rest of the pen, `star` uses the
 * algorithm and `card` the font, for `label`. All arguments are copied. NULL when memory runs out.
 */
struct job *pattern_job_create(const struct pen *pen, const struct pattern_request *request,
                               const char *label, const struct surface *surface);

/* Ray `index` of a star: from the centre to the edge, clockwise from three o'clock. */
struct line pattern_star_ray(struct box area, int32_t rays, int32_t index);
