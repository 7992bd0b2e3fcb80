/*
 * On each row that it crosses, an edge flips the bit of the first pixel at or to the right of it.
 * The spans of a row then lie between its set bits. Nothing is sorted, so a hundred thousand
 * tangled edges cost only their visible rows.
 */
#include "raster/fill.h"

#include "raster/path.h"

struct crossings {
    struct bitmap flips;
    /* Indexed by row: where an edge wholly left of the clip starts or stops. */
    struct bitmap left;
};

static int32_t fixed_ceil(fixed value)
{
    return (value + FIXED_ONE - 1) >> FIXED_SHIFT;
}

/* x = ceil(top.x + (y - top.y) * dx / dy), kept as a quotient and a remainder; both are < 2^61. */
static void flip_rows(struct bitmap flips, struct point top, struct point bottom, struct run rows)
{
    int64_t dx = bottom.x - top.x;
    int64_t dy = bottom.y - top.y;
    int64_t divisor = dy * FIXED_ONE;
    int64_t scaled = top.x * dy + ((int64_t)rows.x0 * FIXED_ONE - top.y) * dx;
    int64_t x = ceil_div(scaled, divisor);
    int64_t excess = x * divisor - scaled;
    int64_t step = floor_div(dx, dy);
    int64_t step_remainder = (dx - step * dy) * FIXED_ONE;

    for (int32_t y = rows.x0; y <= rows.x1; y++) {
        if (x <= flips.box.x1)
            bitmap_flip(&flips, max32((int32_t)x, flips.box.x0), y);
        excess -= step_remainder;
        int64_t carry = excess < 0;
        x += step + carry;
        excess += carry * divisor;
    }
}

static void add_edge(const struct crossings *crossings, struct point from, struct point to)
{
    struct box clip = crossings->flips.box;
    struct point top = from.y < to.y ? from : to;
    struct point bottom = from.y < to.y ? to : from;
    struct run rows = {max32(fixed_ceil(top.y), clip.y0), min32(fixed_ceil(bottom.y) - 1, clip.y1)};
    if (rows.x0 > rows.x1 || fixed_ceil(min32(from.x, to.x)) > clip.x1)
        return;
    if (fixed_ceil(max32(from.x, to.x)) <= clip.x0) {
        bitmap_flip(&crossings->left, rows.x0, 0);
        bitmap_flip(&crossings->left, rows.x1 + 1, 0);
    } else {
        flip_rows(crossings->flips, top, bottom, rows);
    }
}

static void paint_row(struct painter *painter, const struct bitmap *flips, int32_t y)
{
    int32_t last = flips->box.x1;
    for (int32_t x = bitmap_find(flips, y, flips->box.x0, last, true); x <= last;) {
        int32_t end = bitmap_find(flips, y, x + 1, last, true);
        painter_span(painter, y, x, end - 1);
        x = bitmap_find(flips, y, end + 1, last, true);
    }
}

static void paint_rows(struct painter *painter, const struct crossings *crossings)
{
    bool starts_inside = false;
    for (int32_t y = painter->clip.y0; y <= painter->clip.y1; y++) {
        starts_inside ^= bitmap_get(&crossings->left, y, 0);
        if (starts_inside)
            bitmap_flip(&crossings->flips, painter->clip.x0, y);
        paint_row(painter, &crossings->flips, y);
    }
}

bool fill_polygon(struct painter *painter, const struct point *points, size_t count)
{
    if (!painter_narrow(painter, points_bounds(points, count, 0)))
        return true;
    struct box clip = painter->clip;
    struct crossings crossings = {0};
    bool allocated = bitmap_init(&crossings.flips, clip) &&
                     bitmap_init(&crossings.left, (struct box){clip.y0, 0, clip.y1 + 1, 0});
    if (allocated) {
        for (size_t i = 0; i < count; i++)
            add_edge(&crossings, points[i > 0 ? i - 1 : count - 1], points[i]);
        paint_rows(painter, &crossings);
    }
    bitmap_finish(&crossings.left);
    bitmap_finish(&crossings.flips);
    return allocated;
}
