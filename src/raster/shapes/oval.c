/*
 * The midpoint algorithm keeps a pixel when the point half a pixel nearer the centre, along x or
 * along y, is inside the curve. Here that test is solved for each visible row instead of being
 * stepped from the top. The outline is the kept pixels with a side open to the outside.
 */
#include "raster/oval.h"

#include <stdlib.h>

#include "raster/vector.h"

enum {
    LENGTH_STEPS = 64,
};

struct oval {
    int32_t x, y;
    int32_t radius_x, radius_y;
};

static struct oval oval_of(struct point centre, const struct curve *curve)
{
    return (struct oval){fixed_round(centre.x), fixed_round(centre.y), fixed_round(curve->radius_x),
                         fixed_round(curve->radius_y)};
}

static struct box bounds_of(struct oval oval)
{
    return (struct box){oval.x - oval.radius_x, oval.y - oval.radius_y, oval.x + oval.radius_x,
                        oval.y + oval.radius_y};
}

/*
 * For a point in half pixels: (x * ry)^2 + (y * rx)^2 < (2 * rx * ry)^2. The squares reach 2^82.
 * Doubles give the difference to within 2^32, and when it is small, so does wrapping, exactly.
 */
static bool is_inside(struct oval oval, int32_t half_x, int32_t half_y)
{
    uint64_t a = (uint64_t)abs(half_x) * (uint64_t)oval.radius_y;
    uint64_t b = (uint64_t)abs(half_y) * (uint64_t)oval.radius_x;
    uint64_t c = 2 * (uint64_t)oval.radius_x * (uint64_t)oval.radius_y;
    double rough = (double)a * (double)a + (double)b * (double)b - (double)c * (double)c;
    return fabs(rough) > 0x1p60 ? rough < 0 : a * a + b * b - c * c > INT64_MAX;
}

static bool is_kept(struct oval oval, int32_t x, int32_t y)
{
    return is_inside(oval, 2 * x - 1, 2 * y) || is_inside(oval, 2 * x, 2 * y - 1);
}

static double true_x(struct oval oval, double y)
{
    return sqrt((oval.radius_y - y) * (oval.radius_y + y)) * oval.radius_x / oval.radius_y;
}

/* The last kept x on a row that is y from the centre; -1 past the top. */
static int32_t half_width(struct oval oval, int32_t y)
{
    if (y > oval.radius_y)
        return -1;
    if (y == 0)
        return oval.radius_x;
    int32_t x = (int32_t)greater(true_x(oval, y) + 0.5, true_x(oval, y - 0.5)) + 1;
    while (x > 0 && !is_kept(oval, x, y))
        x--;
    return x;
}

void oval_fill(struct painter *painter, struct point centre, const struct curve *curve)
{
    struct oval oval = oval_of(centre, curve);
    if (!painter_narrow(painter, bounds_of(oval)))
        return;
    for (int32_t y = painter->clip.y0; y <= painter->clip.y1; y++) {
        int32_t half = half_width(oval, abs(y - oval.y));
        painter_span(painter, y, oval.x - half, oval.x + half);
    }
}

/* An outline of which only part is lit: an arc, or dashes. */
struct broken_outline {
    struct oval oval;
    struct sweep sweep;
    /* For an ellipse: its length from three o'clock to each step of a quarter turn. */
    double lengths[LENGTH_STEPS + 1];
};

/* The ellipse is (rx cos t, ry sin t). */
static double speed_at(struct oval oval, double t)
{
    struct vector velocity = {oval.radius_x * sin(t), oval.radius_y * cos(t)};
    return sqrt(vector_dot(velocity, velocity));
}

/* Simpson's rule. */
static double length_between(struct oval oval, double from, double to)
{
    return (speed_at(oval, from) + 4 * speed_at(oval, (from + to) / 2) + speed_at(oval, to)) *
           (to - from) / 6;
}

static void measure_quarter(struct broken_outline *outline)
{
    const double step = M_PI_2 / LENGTH_STEPS;
    outline->lengths[0] = 0;
    for (int i = 0; i < LENGTH_STEPS; i++)
        outline->lengths[i + 1] =
            outline->lengths[i] + length_between(outline->oval, i * step, (i + 1) * step);
}

/* Of a pixel's coordinates, only the one that the curve is running along says where on it it is. */
static double length_to(const struct broken_outline *outline, int32_t x, int32_t y)
{
    struct oval oval = outline->oval;
    double rx = oval.radius_x;
    double ry = oval.radius_y;
    bool runs_along_x = ry == 0 || abs(x) * sqrt(rx * rx + ry * ry) < rx * rx;
    double t = runs_along_x ? acos(abs(x) / rx) : asin(abs(y) / ry);
    int step = (int)(t / M_PI_2 * LENGTH_STEPS);
    double length = outline->lengths[step] + length_between(oval, step * M_PI_2 / LENGTH_STEPS, t);
    double half_way = 2 * outline->lengths[LENGTH_STEPS];
    length = x < 0 ? half_way - length : length;
    return y < 0 ? 2 * half_way - length : length;
}

/* (x, y) is from the centre. An arc takes in half a pixel past each end, to include both. */
static bool is_lit(const struct broken_outline *outline, const struct dash *dash, int32_t x,
                   int32_t y)
{
    double radius = outline->oval.radius_x;
    if (outline->oval.radius_x != outline->oval.radius_y)
        return dash_is_on(dash, distance_from_pixels(length_to(outline, x, y)));
    if (radius == 0)
        return true;
    double turn = 2 * M_PI * radius;
    double length = (atan2(y, x) - outline->sweep.from * DEGREE) * radius;
    length -= turn * floor((length + 0.5) / turn);
    return length <= outline->sweep.size * DEGREE * radius + 0.5 &&
           dash_is_on(dash, distance_from_pixels(greater(length, 0)));
}

static void paint_run(struct painter *painter, const struct broken_outline *outline, int32_t y,
                      int32_t x0, int32_t x1)
{
    const struct dash *dash = &painter->pen->dash;
    if (dash->count == 0 && outline->sweep.size >= 360) {
        painter_span(painter, y, x0, x1);
        return;
    }
    for (int32_t x = max32(x0, painter->clip.x0); x <= min32(x1, painter->clip.x1); x++) {
        if (is_lit(outline, dash, x - outline->oval.x, y - outline->oval.y))
            painter_span(painter, y, x, x);
    }
}

void oval_outline(struct painter *painter, struct point centre, const struct curve *curve,
                  struct sweep sweep)
{
    struct oval oval = oval_of(centre, curve);
    if (!painter_narrow(painter, bounds_of(oval)))
        return;
    struct broken_outline outline = {.oval = oval, .sweep = sweep};
    if (oval.radius_x != oval.radius_y && painter->pen->dash.count > 0)
        measure_quarter(&outline);
    for (int32_t y = painter->clip.y0; y <= painter->clip.y1; y++) {
        int32_t outer = half_width(oval, abs(y - oval.y));
        int32_t inner = min32(outer, half_width(oval, abs(y - oval.y) + 1) + 1);
        paint_run(painter, &outline, y, oval.x - outer, oval.x - max32(inner, 1));
        paint_run(painter, &outline, y, oval.x + inner, oval.x + outer);
    }
}
