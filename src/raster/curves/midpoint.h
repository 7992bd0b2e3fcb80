/* Midpoint circles and ellipses. Their centres and radii are rounded to whole pixels. */
#pragma once

#include "../bitmap.h"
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

/* The filled shape and its outline are the same with x and y swapped throughout. */
static inline struct ellipse ellipse_transposed(struct ellipse ellipse)
{
    return (struct ellipse){ellipse.y, ellipse.x, ellipse.radius_y, ellipse.radius_x};
}

/* The last kept x on a row that is y from the centre; -1 past the top. */
int32_t ellipse_half_width(struct ellipse ellipse, int32_t y);

enum {
    TABULATED_RADIUS = 400,
};

/* An ellipse, with its half widths worked out beforehand if it is small. It is never copied. */
struct ellipse_rows {
    struct ellipse ellipse;
    const int16_t *half_widths; /* NULL for a large one */
    int16_t own_table[TABULATED_RADIUS + 2];
};

/* Returns how many of its bytes are in use. Only one thread calls this, as it keeps tables. */
size_t ellipse_rows_init(struct ellipse_rows *rows, struct ellipse ellipse);

/* As ellipse_half_width(), for y up to one past the top. */
static inline int32_t ellipse_rows_at(const struct ellipse_rows *rows, int32_t y)
{
    return rows->half_widths ? rows->half_widths[y] : ellipse_half_width(rows->ellipse, y);
}

/*
 * An outline is those pixels of the filled shape that have a side open to the outside. These are
 * the ones to the right of the centre, on a row that is y from the centre.
 */
static inline struct range outline_row(const struct ellipse_rows *rows, int32_t y)
{
    int32_t outer = ellipse_rows_at(rows, y);
    return (struct range){min32(outer, ellipse_rows_at(rows, y + 1) + 1), outer};
}
