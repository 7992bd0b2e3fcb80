#include "path.h"

#include <math.h>

enum {
    ROOT_GROUP = 8,
};

struct box points_bounds(const struct point *points, size_t count, int32_t margin)
{
    struct box bounds = BOX_EMPTY;
    for (size_t i = 0; i < count; i++) {
        int32_t x = fixed_round(points[i].x);
        int32_t y = fixed_round(points[i].y);
        bounds = box_union(bounds, (struct box){x - margin, y - margin, x + margin, y + margin});
    }
    return bounds;
}

struct path path_kept(struct path path, struct point points[SHORT_PATH_POINTS])
{
    if (path.count <= SHORT_PATH_POINTS)
        path.points = memcpy(points, path.points, path.count * sizeof *points);
    return path;
}

/*
 * Whether the next segment should spare the pixels of the earlier ones. It should not with a new
 * width, which would leave holes round them, or in a new opaque colour, which covers them.
 */
static inline bool trail_carries_on(const struct trail *trail, const struct pen *pen,
                                    struct color color)
{
    bool same_color = memcmp(&trail->color, &color, sizeof color) == 0;
    bool is_opaque = pen->blend == BLEND_OVER && color.alpha == CHANNEL_MAX;
    return trail->width == pen->width && (same_color || !is_opaque);
}

struct path path_of_trail(const struct trail *trail, const struct pen *pen, struct point next,
                          struct point points[SHORT_PATH_POINTS])
{
    bool avoids =
        trail_carries_on(trail, pen, pen->color) && (pen->antialias || !pen_is_opaque(pen));
    size_t kept = avoids || trail->count == 0 ? trail->count : 1;
    for (size_t i = 0; i < kept; i++)
        points[i] = trail->earlier[(trail->next - kept + i) % TRAIL_MEMORY];
    points[kept] = trail->here;
    points[kept + 1] = next;

    distance phase = trail->travelled;
    for (size_t i = 0; i < kept && pen->dash.count > 0; i++)
        phase -= distance_between(points[i], points[i + 1]);
    return (struct path){.points = points,
                         .count = kept + 2,
                         .phase = phase,
                         .stepwise = true,
                         .continues = trail->has_forgotten || kept < trail->count,
                         .drawn = kept,
                         .avoids = avoids && kept > 0};
}

static double within_turn(double degrees)
{
    return degrees - 360 * floor(degrees / 360);
}

struct sweep sweep_between(double from, double to)
{
    /* 0.1 and 360.1 are a turn apart, though their doubles may not quite be. */
    bool whole = fabs(to - from) >= 360 - 1e-9;
    return (struct sweep){within_turn(from), whole ? 360 : within_turn(to - from)};
}

/* Where the distance travelled starts again, long before it could overflow. */
#define TRAVEL_LIMIT (INT64_C(1) << 60)

struct trail trail_start(struct point point)
{
    return (struct trail){.here = point};
}

/* A fixed number of roots at a time, which the compiler takes in vectors. */
static distance distance_through(struct point start, const struct point *points, size_t count)
{
    distance sum = distance_between(start, *points);
    for (; count > ROOT_GROUP; count -= ROOT_GROUP, points += ROOT_GROUP) {
        double lengths[ROOT_GROUP];
        for (size_t i = 0; i < ROOT_GROUP; i++)
            lengths[i] = unrounded_distance(points[i], points[i + 1]);
#pragma GCC unroll 8
        for (size_t i = 0; i < ROOT_GROUP; i++)
            sum += (distance)lengths[i];
    }
    for (; count > 1; count--, points++)
        sum += distance_between(points[0], points[1]);
    return sum;
}

void trail_extend(struct trail *trail, const struct pen *pen, struct color color,
                  const struct point *points, size_t count)
{
    /* A segment of no length counts only as a trail's first. */
    for (; count > 0 && trail->count > 0 && point_equals(trail->here, *points); count--)
        points++;
    if (count == 0)
        return;
    if (!trail_carries_on(trail, pen, color)) {
        trail->has_forgotten |= trail->count > 0;
        trail->count = 0;
    }
    trail->travelled =
        (trail->travelled + distance_through(trail->here, points, count)) & (TRAVEL_LIMIT - 1);
    /* Only the last segments go in the ring, with one more to show that it has overflowed. */
    size_t first = count;
    for (size_t found = 0; first > 1 && found <= TRAIL_MEMORY; first--)
        found += !point_equals(points[first - 2], points[first - 1]);
    for (size_t i = first - 1; i < count; i++) {
        if (i >= first && point_equals(trail->here, points[i]))
            continue;
        trail->earlier[trail->next] = trail->here;
        trail->here = points[i];
        trail->next = (trail->next + 1U) % TRAIL_MEMORY;
        trail->has_forgotten |= trail->count == TRAIL_MEMORY;
        trail->count = (uint8_t)min32(trail->count + 1, TRAIL_MEMORY);
    }
    trail->color = color;
    trail->width = pen->width;
}

uint64_t shape_work(const struct pen *pen, const struct shape *shape, struct box screen)
{
    bool is_path = shape->kind == SHAPE_POLYLINE || shape->kind == SHAPE_POLYGON;
    if (!is_path || pen_is_thin(pen))
        return 0;
    struct path path = {.points = shape->points,
                        .count = shape->point_count,
                        .closed = shape->kind == SHAPE_POLYGON};
    struct box clip = box_intersect(pen->clip, screen);
    int32_t width = pen->width / FIXED_ONE + 1;
    double density = dash_density(&pen->dash);
    double rows = 0;
    for (size_t i = 0; i < path_segments(&path); i++) {
        struct point to = path_segment_end(&path, i);
        struct box line = box_between(fixed_round(path.points[i].x), fixed_round(path.points[i].y),
                                      fixed_round(to.x), fixed_round(to.y));
        struct box seen = box_intersect(box_grown(line, width / 2), clip);
        int32_t length = min32(max32(line.x1 - line.x0, line.y1 - line.y0),
                               max32(box_width(seen), box_height(seen)));
        rows += box_height(seen) + length * density * min32(width, box_height(seen));
    }
    return (uint64_t)rows;
}
