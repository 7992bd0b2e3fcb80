/*
 * Distances along a stroke, and the dashes on it. Distances are integers, so that two segments
 * always agree on whether a dash runs through their joint.
 */
#pragma once

#include "raster/pen.h"

/* In 1/65536 pixel. */
typedef int64_t distance;

#define DISTANCE_ONE INT64_C(65536)

distance distance_from_pixels(double pixels);
distance distance_between(struct point from, struct point to);

static inline double distance_to_pixels(distance value)
{
    return (double)value / DISTANCE_ONE;
}

/* One dash, from `start` up to `end`. A solid stroke is one dash that starts and ends far away. */
struct dash_cursor {
    const struct dash *dash;
    size_t index;
    distance start, end;
};

/* The first dash that ends at or after `at`, where distance 0 lies `phase` into the pattern. */
struct dash_cursor dash_seek(const struct dash *dash, distance phase, distance at);
void dash_advance(struct dash_cursor *cursor);
/* Whether `at` is in a dash. It is no less than at the cursor's last use. */
bool dash_reaches(struct dash_cursor *cursor, distance at);
bool dash_is_on(const struct dash *dash, distance at);
