#include "path.h"

#include <math.h>

#include "trail.h"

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

struct path path_of_trail(const struct trail *trail, const struct pen *pen, struct point next,
                          struct point points[SHORT_PATH_POINTS])
{
    bool avoids =
        trail_carries_on(trail, pen, pen->color) && (pen->antialias || !pen_is_opaque(pen));
    size_t kept = avoids || trail->count == 0 ? trail->count : 1;
    for (size_t i = 0; i < kept; i++)
        points[i] = trail->earlier[trail->count - kept + i];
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
