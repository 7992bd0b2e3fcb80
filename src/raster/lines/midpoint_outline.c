/* The outline is those pixels of the filled shape that have a side open to the outside. */
#include "midpoint_outline.h"

#include <stdlib.h>

#include "../midpoint.h"
#include "../strip_job.h"
#include "../vector.h"

enum {
    LENGTH_STEPS = 64,
};

struct midpoint_outline {
    struct prepared prepared;
    struct ellipse ellipse;
    struct sweep sweep;
    struct dash dash;
    /* For a dashed ellipse: its length from three o'clock to each step of a quarter turn. */
    double lengths[LENGTH_STEPS + 1];
};

_Static_assert(sizeof(struct midpoint_outline) <= STRIP_JOB_ROOM, "it has no job of its own");

/* The ellipse is (rx cos t, ry sin t). */
static double speed_at(struct ellipse ellipse, double t)
{
    struct vector velocity = {ellipse.radius_x * sin(t), ellipse.radius_y * cos(t)};
    return sqrt(vector_dot(velocity, velocity));
}

/* Simpson's rule. */
static double length_between(struct ellipse ellipse, double from, double to)
{
    return (speed_at(ellipse, from) + 4 * speed_at(ellipse, (from + to) / 2) +
            speed_at(ellipse, to)) *
           (to - from) / 6;
}

static void measure_quarter(struct midpoint_outline *outline)
{
    const double step = M_PI_2 / LENGTH_STEPS;
    outline->lengths[0] = 0;
    for (int i = 0; i < LENGTH_STEPS; i++)
        outline->lengths[i + 1] =
            outline->lengths[i] + length_between(outline->ellipse, i * step, (i + 1) * step);
}

/* Of a pixel's coordinates, only the one that the curve is running along says where on it it is. */
static double length_to(const struct midpoint_outline *outline, int32_t x, int32_t y)
{
    struct ellipse ellipse = outline->ellipse;
    double rx = ellipse.radius_x;
    double ry = ellipse.radius_y;
    bool runs_along_x = ry == 0 || abs(x) * sqrt(rx * rx + ry * ry) < rx * rx;
    double t = runs_along_x ? acos(abs(x) / rx) : asin(abs(y) / ry);
    int step = (int)(t / M_PI_2 * LENGTH_STEPS);
    double length =
        outline->lengths[step] + length_between(ellipse, step * M_PI_2 / LENGTH_STEPS, t);
    double half_way = 2 * outline->lengths[LENGTH_STEPS];
    length = x < 0 ? half_way - length : length;
    return y < 0 ? 2 * half_way - length : length;
}

/* (x, y) is from the centre. An arc takes in half a pixel past each end, to include both. */
static bool is_lit(const struct midpoint_outline *outline, const struct dash *dash, int32_t x,
                   int32_t y)
{
    double radius = outline->ellipse.radius_x;
    if (outline->ellipse.radius_x != outline->ellipse.radius_y)
        return dash_is_on(dash, distance_from_pixels(length_to(outline, x, y)));
    if (radius == 0)
        return true;
    double turn = 2 * M_PI * radius;
    double length = (atan2(y, x) - outline->sweep.from * DEGREE) * radius;
    length -= turn * floor((length + 0.5) / turn);
    return length <= outline->sweep.size * DEGREE * radius + 0.5 &&
           dash_is_on(dash, distance_from_pixels(greater(length, 0)));
}

static void paint_span(const struct painter *painter, const struct midpoint_outline *outline,
                       int32_t y, int32_t x0, int32_t x1)
{
    const struct dash *dash = &outline->dash;
    if (dash->count == 0 && outline->sweep.size >= 360) {
        painter_span(painter, y, x0, x1);
        return;
    }
    for (int32_t x = max32(x0, painter->clip.x0); x <= min32(x1, painter->clip.x1); x++) {
        if (is_lit(outline, dash, x - outline->ellipse.x, y - outline->ellipse.y))
            painter_span(painter, y, x, x);
    }
}

static void draw(const struct prepared *prepared, const struct painter *painter,
                 struct workspace *workspace)
{
    const struct midpoint_outline *outline = (const void *)prepared;
    struct ellipse ellipse = outline->ellipse;
    (void)workspace;
    for (int32_t y = painter->clip.y0; y <= painter->clip.y1; y++) {
        int32_t outer = ellipse_half_width(ellipse, abs(y - ellipse.y));
        int32_t inner = min32(outer, ellipse_half_width(ellipse, abs(y - ellipse.y) + 1) + 1);
        paint_span(painter, outline, y, ellipse.x - outer, ellipse.x - max32(inner, 1));
        paint_span(painter, outline, y, ellipse.x + inner, ellipse.x + outer);
    }
}

bool midpoint_outline_prepare(const struct primitive *primitive, void *room,
                              struct preparation *preparation)
{
    struct midpoint_outline *outline = room;
    struct ellipse ellipse = ellipse_of(primitive->shape->points[0], &primitive->shape->curve);
    struct box bounds = box_intersect(ellipse_bounds(ellipse), primitive->clip);
    outline->prepared = (struct prepared){draw, bounds, primitive->paint};
    outline->ellipse = ellipse;
    outline->sweep = primitive->sweep;
    outline->dash = primitive->pen->dash;
    size_t size = offsetof(struct midpoint_outline, lengths);
    if (ellipse.radius_x != ellipse.radius_y && outline->dash.count > 0) {
        measure_quarter(outline);
        size = sizeof *outline;
    }
    bool is_broken = outline->dash.count > 0 || outline->sweep.size < 360;
    uint64_t pixels = 2 * ((uint64_t)box_width(bounds) + (uint64_t)box_height(bounds));
    return prepared_describe(&outline->prepared, size, 30 + pixels * (is_broken ? 120 : 25),
                             preparation);
}
