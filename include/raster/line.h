/*
 * Thin lines between whole pixels. With n = max(|dx|, |dy|), a line lights, for i = 0..n,
 *
 *     x = x0 + sign(dx) * floor((2*i*|dx| + n) / (2*n))
 *     y = y0 + sign(dy) * floor((2*i*|dy| + n) / (2*n))
 *
 * and a line of no length lights its one pixel. This is "the rule".
 * Endpoints lie within COORDINATE_REACH, and a clip lies within the surface.
 */
#pragma once

#include <stdlib.h>

#include "raster/clip.h"
#include "raster/surface.h"

/* A line with the packed pixel value to draw it in. */
struct inked_line {
    struct line line;
    uint32_t pixel;
};

/* The plain pointer-stepping loop. Later lines cover earlier ones. */
void line_draw_all(const struct surface *surface, struct box clip, const struct inked_line *lines,
                   size_t count);

static inline struct box line_bounds(struct line line)
{
    return box_between(line.x0, line.y0, line.x1, line.y1);
}

static inline int32_t line_pixel_count(struct line line)
{
    return max32(abs(line.x1 - line.x0), abs(line.y1 - line.y0)) + 1;
}
