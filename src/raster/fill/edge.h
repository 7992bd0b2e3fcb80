/*
 * A polygon's edge, row by row. A pixel is inside when an odd number of edges cross its row at or
 * to the left of its centre, and an edge has its top row but not its bottom one: the top-left rule.
 */
#pragma once

#include "../bitmap.h"

static inline int32_t fixed_ceil(fixed value)
{
    return (value + FIXED_ONE - 1) >> FIXED_SHIFT;
}

/* The rows of the clip that the edge crosses. */
static inline struct range edge_rows(struct point top, struct point bottom, struct box clip)
{
    return (struct range){max32(fixed_ceil(top.y), clip.y0),
                          min32(fixed_ceil(bottom.y) - 1, clip.y1)};
}

/* x = ceil(top.x + (y - top.y) * dx / dy), kept as a quotient and a remainder; both are < 2^61. */
struct edge {
    int64_t x, excess;
    int64_t step, step_remainder, divisor;
};

/*
 * The edge on row y, which it crosses, of a grid whose rows and columns are `spacing` apart. Where
 * x and y have been swapped, the top-left rule is swapped too: a centre that lies on an edge that
 * leans right no longer counts.
 */
ALWAYS_INLINE struct edge edge_on_grid(struct point top, struct point bottom, int32_t y,
                                       fixed spacing, bool is_transposed)
{
    int32_t dx = bottom.x - top.x;
    int32_t dy = bottom.y - top.y;
    int64_t divisor = (int64_t)dy * spacing;
    int64_t scaled =
        (int64_t)top.x * dy + ((int64_t)y * spacing - top.y) * dx + (is_transposed && dx > 0);
    int64_t x = ceil_div(scaled, divisor);
    int64_t step = dx / dy - (dx % dy < 0);
    return (struct edge){x, x * divisor - scaled, step, (dx - step * dy) * spacing, divisor};
}

/* On the grid of pixels. */
ALWAYS_INLINE struct edge edge_at(struct point top, struct point bottom, int32_t y,
                                  bool is_transposed)
{
    return edge_on_grid(top, bottom, y, FIXED_ONE, is_transposed);
}

ALWAYS_INLINE void edge_advance(struct edge *edge)
{
    int64_t excess = edge->excess - edge->step_remainder;
    int64_t carry = excess >> 63;
    edge->x += edge->step - carry;
    edge->excess = excess + (carry & edge->divisor);
}
