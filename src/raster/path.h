/* What a stroke follows: straight segments end to end, or part of a circle. */
#pragma once

#include "dash.h"
#include "raster/shape.h"

enum {
    /* Only a path this short can have points other than its shape's own. */
    SHORT_PATH_POINTS = TRAIL_MEMORY + 2,
};

struct path {
    const struct point *points;
    size_t count; /* 2 or more */
    bool closed;
    distance phase; /* of the dashes, at the first point */

    /* The rest is for a trail, whose path starts with segments that were drawn before. */
    bool stepwise;  /* each segment was the last for a while, and so has a cap */
    bool continues; /* the first point is not the stroke's start */
    size_t drawn;   /* how many segments were drawn before */
    bool avoids;    /* their pixels are to be left alone */
};

static inline size_t path_segments(const struct path *path)
{
    return path->closed ? path->count : path->count - 1;
}

static inline struct point path_segment_end(const struct path *path, size_t index)
{
    return path->points[index + 1 < path->count ? index + 1 : 0];
}

/* The nearest pixels to the points, and `margin` more on each side. */
struct box points_bounds(const struct point *points, size_t count, int32_t margin);

/* The same path for a job to keep: a short one is copied to `points`. */
struct path path_kept(struct path path, struct point points[SHORT_PATH_POINTS]);

/* The path that extends a trail to `next`. It borrows `points`. */
struct path path_of_trail(const struct trail *trail, const struct pen *pen, struct point next,
                          struct point points[SHORT_PATH_POINTS]);

/* In degrees, clockwise. */
struct sweep {
    double from; /* 0 to 360 */
    double size; /* 0 to 360 */
};

#define SWEEP_WHOLE ((struct sweep){0, 360})

/* Angles a turn or more apart, either way, make a whole turn. */
struct sweep sweep_between(double from, double to);
