#include "raster/path.h"

#include <math.h>

/* Where the distance travelled starts again, long before it could overflow. */
#define TRAVEL_LIMIT (INT64_C(1) << 60)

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

/* A new width would leave holes round the old segments, and a new opaque colour covers them. */
static bool carries_on(const struct trail *trail, const struct pen *pen)
{
    bool same_color = memcmp(&trail->color, &pen->color, sizeof pen->color) == 0;
    return trail->width == pen->width && (same_color || !pen_is_opaque(pen));
}

static void forget_all_but(struct trail *trail, size_t kept)
{
    if (trail->count <= kept)
        return;
    memmove(trail->earlier, trail->earlier + trail->count - kept, kept * sizeof(struct point));
    trail->count = (uint8_t)kept;
    trail->has_forgotten = true;
}

struct trail trail_start(struct point point)
{
    return (struct trail){.here = point};
}

struct trail trail_extended(struct trail trail, const struct pen *pen, struct point next)
{
    distance length = distance_between(trail.here, next);
    if (length == 0 && trail.count > 0)
        return trail;
    forget_all_but(&trail, carries_on(&trail, pen) ? TRAIL_MEMORY - 1 : 0);
    trail.earlier[trail.count++] = trail.here;
    trail.here = next;
    trail.travelled = (trail.travelled + length) % TRAVEL_LIMIT;
    trail.color = pen->color;
    trail.width = pen->width;
    return trail;
}

struct path path_of_trail(const struct trail *trail, const struct pen *pen, struct point next,
                          struct point points[TRAIL_MEMORY + 2])
{
    bool avoids = carries_on(trail, pen) && (pen->antialias || !pen_is_opaque(pen));
    struct trail kept = *trail;
    forget_all_but(&kept, avoids ? TRAIL_MEMORY : 1);
    memcpy(points, kept.earlier, kept.count * sizeof *points);
    points[kept.count] = kept.here;
    points[kept.count + 1] = next;

    distance phase = kept.travelled;
    for (size_t i = 0; i < kept.count; i++)
        phase -= distance_between(points[i], points[i + 1]);
    return (struct path){.points = points,
                         .count = (size_t)kept.count + 2,
                         .phase = phase,
                         .stepwise = true,
                         .continues = kept.has_forgotten,
                         .drawn = kept.count,
                         .avoids = avoids && kept.count > 0};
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
