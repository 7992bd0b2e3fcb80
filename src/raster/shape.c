#include "raster/shape.h"

#include "dash.h"
#include "trail.h"

/* Where the distance travelled starts again, long before it could overflow. */
#define TRAVEL_LIMIT (INT64_C(1) << 60)

struct trail trail_start(struct point point)
{
    return (struct trail){.here = point};
}

void trail_extend(struct trail *trail, const struct pen *pen, struct color color, struct point next)
{
    if (trail->here.x == next.x && trail->here.y == next.y && trail->count > 0)
        return;
    distance length = distance_between(trail->here, next);
    trail_forget_all_but(trail, trail_carries_on(trail, pen, color) ? TRAIL_MEMORY - 1 : 0);
    trail->earlier[trail->count++] = trail->here;
    trail->here = next;
    trail->travelled = (trail->travelled + length) & (TRAVEL_LIMIT - 1);
    trail->color = color;
    trail->width = pen->width;
}
