/* An arc or a dashed curve keeps some of the pixels of the solid outline. */
#include "../shape/primitive.h"

#include <stdlib.h>

#include "../paint/painter.h"
#include "../shape/job_kind.h"
#include "../vector.h"
#include "midpoint.h"

enum {
    LENGTH_STEPS = 64,
};

struct partial_outline {
    struct prepared prepared;
    struct ellipse ellipse;
    struct sweep sweep;
    struct dash dash;
    struct vector middle; /* of the sweep */
    double edge_cosine;   /* of the angle from there to either end */
    struct ellipse_rows rows;
    /* For a dashed ellipse: its length from three o'clock to each step of a quarter turn. */
    double lengths[LENGTH_STEPS + 1];
};

_Static_assert(sizeof(struct partial_outline) <= STRIP_JOB_ROOM, "it has no job of its own");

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

static void measure_quarter(struct partial_outline *outline)
{
    const double step = M_PI_2 / LENGTH_STEPS;
    outline->lengths[0] = 0;
    for (int i = 0; i < LENGTH_STEPS; i++)
        outline->lengths[i + 1] =
            outline->lengths[i] + length_between(outline->ellipse, i * step, (i + 1) * step);
}

/*
 * The length of the ellipse from three o'clock to a pixel. Where the curve is nearly level,
 * rounding makes the pixel's y a poor guide to its angle, so x is used. Where the curve is steep, y
 * is used.
 */
static double length_to(const struct partial_outline *outline, int32_t x, int32_t y)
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

/*
 * Above 0 for a pixel between the arc's ends, below 0 for one outside them, and 0 if too close to
 * say. To avoid atan2(), it compares two cosines from the arc's middle: the pixel's and the ends'.
 * Both are squared with their signs kept.
 */
static int side_of_arc(const struct partial_outline *outline, int32_t x, int32_t y)
{
    double along = vector_dot((struct vector){x, y}, outline->middle);
    double size = (double)x * x + (double)y * y;
    double excess = along * fabs(along) - size * outline->edge_cosine * fabs(outline->edge_cosine);
    return (excess > 1e-9 * size) - (excess < -1e-9 * size);
}

/* (x, y) is from the centre. An arc takes in half a pixel past each end, to include both. */
static bool is_lit(const struct partial_outline *outline, const struct dash *dash, int32_t x,
                   int32_t y)
{
    double radius = outline->ellipse.radius_x;
    if (outline->ellipse.radius_x != outline->ellipse.radius_y)
        return dash_is_on(dash, distance_from_pixels(length_to(outline, x, y)));
    if (radius == 0)
        return true;
    int side = side_of_arc(outline, x, y);
    if (side < 0 || (side > 0 && dash->count == 0))
        return side > 0;
    double turn = 2 * M_PI * radius;
    double length = (atan2(y, x) - outline->sweep.from * DEGREE) * radius;
    length -= turn * floor((length + 0.5) / turn);
    return length <= outline->sweep.size * DEGREE * radius + 0.5 &&
           dash_is_on(dash, distance_from_pixels(greater(length, 0)));
}

static void add_lit(struct span_batch *batch, const struct painter *painter,
                    const struct partial_outline *outline, struct span span)
{
    int32_t last = min32(span.x1, painter->clip.x1);
    for (int32_t x = max32(span.x0, painter->clip.x0); x <= last; x++) {
        if (is_lit(outline, &outline->dash, x - outline->ellipse.x, span.y - outline->ellipse.y))
            span_batch_add(batch, painter, span.y, x, x);
    }
}

static void draw(const struct prepared *prepared, const struct painter *painter,
                 struct workspace *workspace)
{
    const struct partial_outline *outline = (const void *)prepared;
    struct ellipse ellipse = outline->ellipse;
    struct span_batch batch;
    batch.count = 0;
    (void)workspace;
    for (int32_t y = painter->clip.y0; y <= painter->clip.y1; y++) {
        struct range side = outline_row(&outline->rows, abs(y - ellipse.y));
        add_lit(&batch, painter, outline,
                (struct span){y, ellipse.x - side.last, ellipse.x - max32(side.first, 1)});
        add_lit(&batch, painter, outline,
                (struct span){y, ellipse.x + side.first, ellipse.x + side.last});
    }
    span_batch_flush(&batch, painter);
}

bool thin_curve_prepare(const struct primitive *primitive, void *room,
                        struct preparation *preparation)
{
    struct partial_outline *outline = room;
    struct sweep sweep = primitive->sweep;
    if (primitive->pen->dash.count == 0 && sweep.size >= 360)
        return solid_outline_prepare(primitive, room, preparation);
    struct ellipse ellipse = ellipse_of(primitive->shape->points[0], &primitive->shape->curve);
    struct box bounds = box_intersect(ellipse_bounds(ellipse), primitive->clip);
    outline->prepared = (struct prepared){draw, bounds, primitive->paint};
    outline->ellipse = ellipse;
    outline->sweep = sweep;
    outline->dash = primitive->pen->dash;
    outline->middle = vector_at_angle(sweep.from + sweep.size / 2);
    outline->edge_cosine =
        cos(lesser(sweep.size / 2 * DEGREE + 0.5 / max32(ellipse.radius_x, 1), M_PI));
    size_t size =
        offsetof(struct partial_outline, rows) + ellipse_rows_init(&outline->rows, ellipse);
    if (ellipse.radius_x != ellipse.radius_y) {
        measure_quarter(outline);
        size = sizeof *outline;
    }
    uint64_t pixels = 2 * ((uint64_t)box_width(bounds) + (uint64_t)box_height(bounds));
    uint64_t pixel_cost = outline->dash.count > 0 ? 120 : outline->rows.half_widths ? 6 : 30;
    return prepared_describe(&outline->prepared, size, 30 + pixels * pixel_cost, preparation);
}
