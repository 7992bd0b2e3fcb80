/*
 * The midpoint algorithm keeps a pixel when the point half a pixel nearer the centre, along x or
 * along y, is inside the curve. A small ellipse is stepped through. For a large one the test
 * is solved on each visible row.
 */
#include "midpoint.h"

#include <stdlib.h>

#include "../vector.h"

/*
 * For a point in half pixels: (x * ry)^2 + (y * rx)^2 < (2 * rx * ry)^2. The squares reach 2^82.
 * Doubles give the difference of the two sides to within 2^32. Where that is too near zero to
 * trust, 64-bit arithmetic gives the exact difference, although the squares wrap.
 */
static bool is_inside(struct ellipse ellipse, int32_t half_x, int32_t half_y)
{
    uint64_t a = (uint64_t)abs(half_x) * (uint64_t)ellipse.radius_y;
    uint64_t b = (uint64_t)abs(half_y) * (uint64_t)ellipse.radius_x;
    uint64_t c = 2 * (uint64_t)ellipse.radius_x * (uint64_t)ellipse.radius_y;
    double rough = (double)a * (double)a + (double)b * (double)b - (double)c * (double)c;
    return fabs(rough) > 0x1p60 ? rough < 0 : a * a + b * b - c * c > INT64_MAX;
}

static bool is_kept(struct ellipse ellipse, int32_t x, int32_t y)
{
    return is_inside(ellipse, 2 * x - 1, 2 * y) || is_inside(ellipse, 2 * x, 2 * y - 1);
}

static double true_x(struct ellipse ellipse, double y)
{
    return sqrt((ellipse.radius_y - y) * (ellipse.radius_y + y)) * ellipse.radius_x /
           ellipse.radius_y;
}

int32_t ellipse_half_width(struct ellipse ellipse, int32_t y)
{
    if (y > ellipse.radius_y)
        return -1;
    if (y == 0)
        return ellipse.radius_x;
    int32_t x = (int32_t)greater(true_x(ellipse, y) + 0.5, true_x(ellipse, y - 0.5)) + 1;
    while (x > 0 && !is_kept(ellipse, x, y))
        x--;
    return x;
}

/* is_inside()'s two sums for is_kept(), and what each changes by as x falls or y rises. */
static void tabulate(struct ellipse ellipse, int16_t *half_widths)
{
    const int64_t rx2 = (int64_t)ellipse.radius_x * ellipse.radius_x;
    const int64_t ry2 = (int64_t)ellipse.radius_y * ellipse.radius_y;
    int64_t x = ellipse.radius_x;
    int64_t by_x = (1 - 4 * x) * ry2;
    int64_t by_y = rx2;
    half_widths[0] = (int16_t)x;
    for (int64_t y = 1; y <= ellipse.radius_y; y++) {
        by_x += (8 * y - 4) * rx2;
        by_y += (8 * y - 8) * rx2;
        for (; (by_x | by_y) >= 0 && x > 0; x--) {
            by_x -= (8 * x - 8) * ry2;
            by_y -= (8 * x - 4) * ry2;
        }
        half_widths[y] = (int16_t)x;
    }
    half_widths[ellipse.radius_y + 1] = -1;
}

/* Every circle of one radius shares a table, which is made once. */
static const int16_t *circle_table(struct ellipse circle)
{
    /* Radius r has r + 2 entries, after those of all smaller radii. */
    static int16_t tables[(TABULATED_RADIUS + 1) * (TABULATED_RADIUS + 4) / 2];
    int16_t *table = &tables[circle.radius_y * (circle.radius_y + 3) / 2];
    if (table[circle.radius_y + 1] == 0)
        tabulate(circle, table);
    return table;
}

size_t ellipse_rows_init(struct ellipse_rows *rows, struct ellipse ellipse)
{
    const size_t head = offsetof(struct ellipse_rows, own_table);
    rows->ellipse = ellipse;
    if (max32(ellipse.radius_x, ellipse.radius_y) > TABULATED_RADIUS) {
        rows->half_widths = NULL;
        return head;
    }
    if (ellipse.radius_x == ellipse.radius_y) {
        rows->half_widths = circle_table(ellipse);
        return head;
    }
    /* The last table is kept, as the markers of a plot, say, are all of one size. */
    static struct ellipse_rows last;
    size_t size = ((size_t)ellipse.radius_y + 2) * sizeof *rows->own_table;
    if (last.ellipse.radius_x != ellipse.radius_x || last.ellipse.radius_y != ellipse.radius_y) {
        last.ellipse = ellipse;
        tabulate(ellipse, last.own_table);
    }
    rows->half_widths = memcpy(rows->own_table, last.own_table, size);
    return head + size;
}
