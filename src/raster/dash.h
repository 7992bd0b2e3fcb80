/*
 * Distances along a stroke, and the dashes on it. Distances are integers, so that two segments
 * always agree on whether a dash runs through their joint.
 */
#pragma once

#include <math.h>

#include "raster/pen.h"

/* In 1/65536 pixel. */
typedef int64_t distance;

#define DISTANCE_ONE INT64_C(65536)

static inline distance distance_from_pixels(double pixels)
{
    double exact = pixels * DISTANCE_ONE + 0.5;
    distance truncated = (distance)exact;
    return truncated - ((double)truncated > exact);
}

/* Half a unit has been added, so that a conversion rounds it. */
static inline double unrounded_distance(struct point from, struct point to)
{
    double dx = to.x - from.x;
    double dy = to.y - from.y;
    return sqrt(dx * dx + dy * dy) * ((double)DISTANCE_ONE / FIXED_ONE) + 0.5;
}

static inline distance distance_between(struct point from, struct point to)
{
    return (distance)unrounded_distance(from, to);
}

static inline double distance_to_pixels(distance value)
{
    return (double)value / DISTANCE_ONE;
}

static inline distance dash_length(const struct dash *dash, size_t index)
{
    return dash->lengths[index] * (DISTANCE_ONE / FIXED_ONE);
}

static inline distance dash_period(const struct dash *dash)
{
    distance period = 0;
    for (size_t i = 0; i < dash->count; i++)
        period += dash_length(dash, i);
    return period;
}

/* Dashes for each pixel of length; 0 for a solid line. */
double dash_density(const struct dash *dash);

/* One dash, from `start` up to `end`. A solid stroke is one dash that starts and ends far away. */
struct dash_iterator {
    const struct dash *dash;
    size_t index;
    distance start, end;
};

/* The first dash that ends at or after `at`, where distance 0 lies `phase` into the pattern. */
struct dash_iterator dash_seek(const struct dash *dash, distance phase, distance at);
void dash_advance(struct dash_iterator *iterator);
/* Whether `at` is in a dash. Each call's `at` must be no less than the last call's. */
bool dash_reaches(struct dash_iterator *iterator, distance at);
bool dash_is_on(const struct dash *dash, distance at);

enum tip {
    TIP_JOINT, /* the stroke goes on, and so may a dash */
    TIP_END,
    TIP_SEAM, /* a closed stroke's last dash runs into its first */
};

/* One segment or arc of a stroke. */
struct stretch {
    distance phase, length;
    enum tip start, end;
};

/* A dash's part of a stretch, and whether each end has a cap. */
struct mark {
    distance start, end;
    bool opens, closes;
};

/* The tip for both ends of a closed stroke. */
enum tip dash_closing_tip(const struct dash *dash, distance phase, distance length);
/* The next mark that starts no later than `limit`, from an iterator with the stretch's phase. */
bool dash_next_mark(struct dash_iterator *iterator, const struct stretch *stretch, distance limit,
                    struct mark *mark);
