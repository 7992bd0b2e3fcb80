/* Finds the visible part of a thin line, by the rule in line.h. */
#pragma once

#include <stdlib.h>

#include "raster/geometry.h"

struct line {
    int32_t x0, y0, x1, y1;
};

/* Bresenham's state at the first visible pixel of a line. */
struct line_walk {
    int32_t x, y;
    int32_t sign_x, sign_y; /* 1 or -1 */
    bool steep;             /* y is the major axis */
    int32_t major, minor;   /* the whole line's extent along each axis */
    int32_t first;          /* the rule's i at (x, y) */
    int32_t count;          /* visible pixels; at least 1 */
    int32_t decision;       /* the next step is also a minor step when this is >= 0 */
};

ALWAYS_INLINE struct line_walk line_walk_whole(struct line line)
{
    int32_t width = abs(line.x1 - line.x0);
    int32_t height = abs(line.y1 - line.y0);
    int32_t major = max32(width, height);
    int32_t minor = min32(width, height);
    return (struct line_walk){.x = line.x0,
                              .y = line.y0,
                              .sign_x = line.x1 < line.x0 ? -1 : 1,
                              .sign_y = line.y1 < line.y0 ? -1 : 1,
                              .steep = height > width,
                              .major = major,
                              .minor = minor,
                              .first = 0,
                              .count = major + 1,
                              .decision = 2 * minor - major};
}

/* Cuts a whole walk down to the pixels inside `clip`. False if there are none. */
bool line_walk_trim(struct line_walk *walk, struct box clip);

/* Solves the rule for the pixels inside `clip`, in constant time. False if there are none. */
ALWAYS_INLINE bool line_clip(struct line line, struct box clip, struct line_walk *walk)
{
    *walk = line_walk_whole(line);
    if (box_contains(clip, line.x0, line.y0) && box_contains(clip, line.x1, line.y1))
        return true;
    return line_walk_trim(walk, clip);
}
