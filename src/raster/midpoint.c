/*
 * The midpoint algorithm keeps a pixel when the point half a pixel nearer the centre, along x or
 * along y, is inside the curve. Here that test is solved for each visible row instead of being
 * stepped from the top.
 */
#include "midpoint.h"

#include <stdlib.h>

#include "vector.h"

/*
 * For a point in half pixels: (x * ry)^2 + (y * rx)^2 < (2 * rx * ry)^2. The squares reach 2^82.
 * Doubles give the difference to within 2^32, and when it is small, so does wrapping, exactly.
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
