/* Thick and antialiased curves. A circle is drawn from true rings, and an ellipse from chords. */
#include "raster/stroke.h"

#include <stdlib.h>

#include "raster/figure.h"

/* The furthest that a chord strays from its ellipse, in pixels. */
#define CHORD_TOLERANCE (1.0 / 64)

struct arc {
    struct vector centre;
    double radius;
    struct sweep sweep;
    struct stretch stretch;
};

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

/* The angles, within the quadrant from `start` degrees, at which the nib may reach the window. */
static struct interval visible_angles(const struct nib *nib, const struct arc *arc,
                                      struct extent window, double start)
{
    struct extent near = extent_grown(window, nib->reach);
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

static void trace_mark(const struct nib *nib, struct mask *mask, const struct arc *arc,
                       struct mark mark, struct interval quadrant)
{
    struct interval angles = {angle_at(arc, mark.start), angle_at(arc, mark.end)};
    struct interval body = interval_intersect(angles, quadrant);
    if (body.low < body.high)
        nib_bend(nib, mask, arc->centre, arc->radius, vector_at_angle(body.low),
                 vector_at_angle(body.high));
    if (mark.opens && nib->cap != CAP_BUTT) {
        struct vector spoke = vector_at_angle(angles.low);
        nib_cap(nib, mask, vector_step(arc->centre, spoke, arc->radius),
                vector_anticlockwise(spoke));
    }
    if (mark.closes && nib->cap != CAP_BUTT) {
        struct vector spoke = vector_at_angle(angles.high);
        nib_cap(nib, mask, vector_step(arc->centre, spoke, arc->radius), vector_clockwise(spoke));
    }
}

static void trace_arc(const struct nib *nib, struct mask *mask, const void *parts, size_t index)
{
    const struct arc *arc = (const struct arc *)parts + index;
    struct interval whole = {arc->sweep.from, arc->sweep.from + arc->sweep.size};
    for (int32_t start = 90 * (int32_t)floor(whole.low / 90); start <= whole.high; start += 90) {
        struct interval part =
            interval_intersect(visible_angles(nib, arc, mask->window, start), whole);
        if (part.low > part.high)
            continue;
        struct dash_cursor cursor =
            dash_seek(nib->dash, arc->stretch.phase, distance_at(arc, part.low) - 1);
        distance limit = distance_at(arc, part.high) + 1;
        for (struct mark mark; dash_next_mark(&cursor, &arc->stretch, limit, &mark);)
            trace_mark(nib, mask, arc, mark, (struct interval){start, start + 90});
    }
}

static void trace_disc(const struct nib *nib, struct mask *mask, const void *parts, size_t index)
{
    struct nib round = *nib;
    round.cap = CAP_ROUND;
    nib_dot(&round, mask, ((const struct arc *)parts)[index].centre);
}

static struct arc arc_of(const struct nib *nib, struct point centre, fixed radius,
                         struct sweep sweep)
{
    struct arc arc = {figure_place(centre, centre), (double)radius / FIXED_ONE, sweep, {0}};
    bool closed = sweep.size >= 360;
    if (!closed && radius > 0) {
        double overrun = distance_to_pixels(nib->overrun) / arc.radius / DEGREE;
        overrun = lesser(overrun, (360 - sweep.size) / 2);
        arc.sweep = (struct sweep){sweep.from - overrun, sweep.size + 2 * overrun};
    }
    distance length = distance_at(&arc, arc.sweep.from + arc.sweep.size);
    distance phase = closed ? nib->overrun : 0;
    enum tip tip = closed ? dash_closing_tip(nib->dash, phase, length) : TIP_END;
    arc.stretch = (struct stretch){phase, length, tip, tip};
    return arc;
}

bool stroke_arc(struct painter *painter, struct point centre, fixed radius, struct sweep sweep)
{
    struct nib nib = nib_of(painter->pen);
    struct arc *arc = malloc(sizeof *arc);
    if (!arc)
        return false;
    *arc = arc_of(&nib, centre, radius, sweep);
    return figure_begin(painter,
                        (struct outline){centre, radius > 0 ? trace_arc : trace_disc, arc, 1, 0},
                        points_bounds(&centre, 1, (int32_t)(arc->radius + nib.reach) + 1));
}

/* Clockwise from three o'clock, `quarter` points to each quadrant. */
static void place_chords(struct point *points, size_t quarter, struct point centre,
                         const struct curve *curve)
{
    for (size_t i = 0; i <= quarter; i++) {
        struct vector spoke = vector_at_angle(90 * (double)i / (double)quarter);
        fixed x = (fixed)(spoke.x * curve->radius_x + 0.5);
        fixed y = (fixed)(spoke.y * curve->radius_y + 0.5);
        points[i] = (struct point){centre.x + x, centre.y + y};
        points[2 * quarter - i] = (struct point){centre.x - x, centre.y + y};
        points[2 * quarter + i] = (struct point){centre.x - x, centre.y - y};
        points[i > 0 ? 4 * quarter - i : 0] = (struct point){centre.x + x, centre.y - y};
    }
}

bool stroke_ellipse(struct painter *painter, struct point centre, const struct curve *curve)
{
    if (curve->radius_x == curve->radius_y)
        return stroke_arc(painter, centre, curve->radius_x, SWEEP_WHOLE);
    /* A chord over an angle a strays by at most radius * a^2 / 8: 18,000 chords for the largest. */
    double radius = (double)max32(curve->radius_x, curve->radius_y) / FIXED_ONE;
    size_t quarter = (size_t)(M_PI / 2 * sqrt(radius / (8 * CHORD_TOLERANCE))) + 1;
    struct point *points = malloc(4 * quarter * sizeof *points);
    if (!points)
        return false;
    place_chords(points, quarter, centre, curve);

    const struct pen *pen = painter->pen;
    struct pen rounded = *pen;
    rounded.join = JOIN_ROUND;
    painter->pen = &rounded;
    bool drawn = stroke_path(
        painter, &(struct path){.points = points, .count = 4 * quarter, .closed = true});
    painter->pen = pen;
    free(points);
    return drawn;
}
