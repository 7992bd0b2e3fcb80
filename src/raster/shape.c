#include "raster/shape.h"

#include "dash.h"
#include "trail.h"

/* Where the distance travelled starts again, long before it could overflow. */
#define TRAVEL_LIMIT (INT64_C(1) << 60)

struct trail trail_start(struct point point)
{
    return (struct trail){.here = point};
}

struct trail trail_extended(struct trail trail, const struct pen *pen, struct point next)
{
    distance length = distance_between(trail.here, next);
    if (length == 0 && trail.count > 0)
        return trail;
    trail_forget_all_but(&trail, trail_carries_on(&trail, pen) ? TRAIL_MEMORY - 1 : 0);
    trail.earlier[trail.count++] = trail.here;
    trail.here = next;
    trail.travelled = (trail.travelled + length) % TRAVEL_LIMIT;
    trail.color = pen->color;
    trail.width = pen->width;
    return trail;
}
