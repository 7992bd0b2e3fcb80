/* Midpoint circles and ellipses. Their centres and radii are rounded to whole pixels. */
#pragma once

#include "raster/shape.h"

struct ellipse {
    int32_t x, y;
    int32_t radius_x, radius_y;
};

static inline struct ellipse ellipse_of(struct point centre, const struct curve *curve)
{
    return (struct ellipse){fixed_round(centre.x), fixed_round(centre.y),
                            fixed_round(curve->radius_x), fixed_round(curve->radius_y)};
}

static inline struct box ellipse_bounds(struct ellipse ellipse)
{
    return (struct box){ellipse.x - ellipse.radius_x, ellipse.y - ellipse.radius_y,
                        ellipse.x + ellipse.radius_x, ellipse.y + ellipse.radius_y};
}

/* The last kept x on a row that is y from the centre; -1 past the top. */
int32_t ellipse_half_width(struct ellipse ellipse, int32_t y);
