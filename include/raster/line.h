/*
 * Thin lines. At each pixel along its longer axis, a line lights the pixel nearest the true line,
 * and a tie goes towards the end. For ends on whole pixels, with n = max(|dx|, |dy|) and i = 0..n,
 *
 *     x = x0 + sign(dx) * floor((2*i*|dx| + n) / (2*n))
 *     y = y0 + sign(dy) * floor((2*i*|dy| + n) / (2*n))
 *
 * and a line of no length lights its one pixel. This is "the rule". Ends lie within
 * COORDINATE_REACH.
 */
#pragma once

#include <stdlib.h>

#include "raster/surface.h"

/*
 * The visible pixels of a line whose ends may have fractions. Step i, from 0, lies i pixels along
 * and floor((error + i * minor) / major) pixels across.
 */
struct walk {
    int32_t x, y;           /* of step 0 */
    int32_t sign_x, sign_y; /* 1 or -1 */
    bool steep;             /* y is the longer axis */
    int32_t major, minor;   /* the whole line's extents in 1/256 pixel, below 2^30 */
    int32_t error;          /* from 0 to below `major` */
    int32_t skipped;        /* steps of the whole line that come before step 0 */
    int32_t count;
};

/* Solves for the pixels inside `clip`, in constant time. False if there are none. */
bool walk_between(struct point from, struct point to, struct box clip, struct walk *walk);

/* The pixel that lies so far along the walk's longer axis, and so far across. */
static inline int32_t walk_x(const struct walk *walk, int32_t along, int32_t across)
{
    return walk->x + walk->sign_x * (walk->steep ? across : along);
}

static inline int32_t walk_y(const struct walk *walk, int32_t along, int32_t across)
{
    return walk->y + walk->sign_y * (walk->steep ? along : across);
}

/* The pixel of that step, as a box. */
static inline struct box walk_pixel(const struct walk *walk, int32_t step)
{
    int32_t across = (int32_t)((walk->error + (int64_t)step * walk->minor) / walk->major);
    int32_t x = walk_x(walk, step, across);
    int32_t y = walk_y(walk, step, across);
    return (struct box){x, y, x, y};
}

/* Holds every pixel of that line. */
static inline struct box walk_bounds(struct point from, struct point to)
{
    /* Where an end is rounded outwards, the line runs on by up to half a pixel. */
    int32_t margin = ((from.x | from.y | to.x | to.y) & (FIXED_ONE - 1)) != 0;
    return (struct box){
        fixed_round(min32(from.x, to.x)) - margin, fixed_round(min32(from.y, to.y)) - margin,
        fixed_round(max32(from.x, to.x)) + margin, fixed_round(max32(from.y, to.y)) + margin};
}

/* A line between whole pixels. */
struct line {
    int32_t x0, y0, x1, y1;
};

/* A line with the packed pixel value to draw it in. */
struct inked_line {
    struct line line;
    uint32_t pixel;
};

static inline struct line line_rounded(struct point from, struct point to)
{
    return (struct line){fixed_round(from.x), fixed_round(from.y), fixed_round(to.x),
                         fixed_round(to.y)};
}

static inline struct box line_bounds(struct line line)
{
    return box_between(line.x0, line.y0, line.x1, line.y1);
}

static inline int32_t line_pixel_count(struct line line)
{
    return max32(abs(line.x1 - line.x0), abs(line.y1 - line.y0)) + 1;
}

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

/* walk_between() in the textbook's terms. */
bool line_walk_between(struct line line, struct box clip, struct line_walk *walk);

/* The same, with no call for a line that is all inside the clip. */
ALWAYS_INLINE bool line_clip(struct line line, struct box clip, struct line_walk *walk)
{
    *walk = line_walk_whole(line);
    if (box_contains(clip, line.x0, line.y0) && box_contains(clip, line.x1, line.y1))
        return true;
    return line_walk_between(line, clip, walk);
}

/* The algorithm `pointer`. The clip lies within the surface. Later lines cover earlier ones. */
void line_draw_all(const struct surface *surface, struct box clip, const struct inked_line *lines,
                   size_t count);
