#include "arc.h"

static double angle_at(const struct arc *arc, distance along)
{
    if (along == arc->stretch.length)
        return arc->sweep.from + arc->sweep.size;
    return arc->sweep.from + distance_to_pixels(along) / arc->radius / DEGREE;
}

static distance distance_at(const struct arc *arc, double degrees)
{
    return distance_from_pixels((degrees - arc->sweep.from) * DEGREE * arc->radius);
}

/* The angles, within the quadrant from `start` degrees, at which the pen may reach the window. */
static struct interval visible_angles(const struct stroke_style *style, const struct arc *arc,
                                      struct extent window, double start)
{
    struct extent near = extent_grown(window, style->reach);
    struct extent circle =
        extent_grown(extent_between(arc->centre, arc->centre), arc->radius + 0.25);
    if (near.x.low < circle.x.low && near.x.high > circle.x.high && near.y.low < circle.y.low &&
        near.y.high > circle.y.high)
        return (struct interval){start, start + 90};
    struct vector low = vector_step((struct vector){near.x.low, near.y.low}, arc->centre, -1);
    struct vector high = vector_step((struct vector){near.x.high, near.y.high}, arc->centre, -1);
    struct vector first_axis = vector_at_angle(start);
    struct vector second_axis = vector_clockwise(first_axis);
    struct interval cosines = interval_between(vector_dot(low, first_axis) / arc->radius,
                                               vector_dot(high, first_axis) / arc->radius);
    struct interval sines = interval_between(vector_dot(low, second_axis) / arc->radius,
                                             vector_dot(high, second_axis) / arc->radius);
    cosines = interval_intersect(cosines, (struct interval){0, 1});
    sines = interval_intersect(sines, (struct interval){0, 1});
    if (cosines.low > cosines.high || sines.low > sines.high)
        return (struct interval){INFINITY, -INFINITY};
    return (struct interval){start + greater(acos(cosines.high), asin(sines.low)) / DEGREE,
                             start + lesser(acos(cosines.low), asin(sines.high)) / DEGREE};
}

static void trace_mark(const struct stroke_style *style, struct coverage *coverage,
                       const struct arc *arc, struct mark mark, struct interval quadrant)
{
    struct interval angles = {angle_at(arc, mark.start), angle_at(arc, mark.end)};
    struct interval body = interval_intersect(angles, quadrant);
    if (body.low < body.high)
        add_bend(style, coverage, arc->centre, arc->radius, vector_at_angle(body.low),
                 vector_at_angle(body.high));
    if (style->cap == CAP_BUTT)
        return;
    /* Each cap is traced with the quadrant that it stands in. */
    struct interval own = interval_grown(quadrant, 1e-6);
    if (mark.opens && angles.low >= own.low && angles.low <= own.high) {
        struct vector spoke = vector_at_angle(angles.low);
        add_cap(style, coverage, vector_step(arc->centre, spoke, arc->radius),
                vector_anticlockwise(spoke));
    }
    if (mark.closes && angles.high >= own.low && angles.high <= own.high) {
        struct vector spoke = vector_at_angle(angles.high);
        add_cap(style, coverage, vector_step(arc->centre, spoke, arc->radius),
                vector_clockwise(spoke));
    }
}

static void trace_arc(const void *context, struct coverage *coverage, const void *part,
                      struct trace_progress *progress)
{
    const struct stroke_style *style = context;
    const struct arc *arc = part;
    struct interval whole = {arc->sweep.from, arc->sweep.from + arc->sweep.size};
    for (int32_t start = 90 * (int32_t)floor(whole.low / 90); start <= whole.high; start += 90) {
        struct interval seen =
            interval_intersect(visible_angles(style, arc, coverage->window, start), whole);
        if (seen.low > seen.high)
            continue;
        struct dash_iterator iterator =
            dash_seek(&style->dash, arc->stretch.phase, distance_at(arc, seen.low) - 1);
        distance limit = distance_at(arc, seen.high) + 1;
        for (struct mark mark;
             !progress->is_paused && dash_next_mark(&iterator, &arc->stretch, limit, &mark);) {
            if (progress_takes_mark(progress, coverage))
                trace_mark(style, coverage, arc, mark, (struct interval){start, start + 90});
        }
    }
}

static void trace_disc(const void *context, struct coverage *coverage, const void *part,
                       struct trace_progress *progress)
{
    const struct stroke_style *style = context;
    struct stroke_style round = *style;
    round.cap = CAP_ROUND;
    (void)progress;
    add_dot(&round, coverage, ((const struct arc *)part)->centre);
}

static struct arc arc_of(const struct stroke_style *style, struct point centre, fixed radius,
                         struct sweep sweep)
{
    struct arc arc = {
        BOX_EMPTY, place_from(centre, centre), (double)radius / FIXED_ONE, sweep, {0}};
    bool closed = sweep.size >= 360;
    if (!closed && radius > 0) {
        double overrun = distance_to_pixels(style->overrun) / arc.radius / DEGREE;
        overrun = lesser(overrun, (360 - sweep.size) / 2);
        arc.sweep = (struct sweep){sweep.from - overrun, sweep.size + 2 * overrun};
    }
    distance length = distance_at(&arc, arc.sweep.from + arc.sweep.size);
    distance phase = closed ? style->overrun : 0;
    enum tip tip = closed ? dash_closing_tip(&style->dash, phase, length) : TIP_END;
    arc.stretch = (struct stretch){phase, length, tip, tip};
    return arc;
}

void arc_outline(struct outline *outline, struct arc *arc, const struct stroke_style *style,
                 const struct primitive *primitive)
{
    struct point centre = primitive->shape->points[0];
    fixed radius = primitive->shape->curve.radius_x;
    outline->trace = radius > 0 ? trace_arc : trace_disc;
    outline->part_size = sizeof *arc;
    outline->count = 1;
    *arc = arc_of(style, centre, radius, primitive->sweep);
    arc->box = box_intersect(points_bounds(&centre, 1, (int32_t)(arc->radius + style->reach) + 1),
                             primitive->clip);
}
