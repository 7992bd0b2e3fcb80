#include "ellipse.h"

#include <stdlib.h>

#include "../midpoint.h"

struct filled_ellipse {
    struct prepared prepared;
    struct ellipse ellipse;
};

static void draw(const struct prepared *prepared, const struct painter *painter,
                 struct workspace *workspace)
{
    struct ellipse ellipse = ((const struct filled_ellipse *)prepared)->ellipse;
    (void)workspace;
    for (int32_t y = painter->clip.y0; y <= painter->clip.y1; y++) {
        int32_t half = ellipse_half_width(ellipse, abs(y - ellipse.y));
        painter_span(painter, y, ellipse.x - half, ellipse.x + half);
    }
}

bool ellipse_prepare(const struct primitive *primitive, void *room, struct preparation *preparation)
{
    struct filled_ellipse *self = room;
    struct ellipse ellipse = ellipse_of(primitive->shape->points[0], &primitive->shape->curve);
    struct box bounds = box_intersect(ellipse_bounds(ellipse), primitive->clip);
    *self = (struct filled_ellipse){{draw, bounds, primitive->paint}, ellipse};
    uint64_t cost =
        30 + 50 * (uint64_t)box_height(bounds) + primitive_span_cost(primitive, box_area(bounds));
    return prepared_describe(&self->prepared, sizeof *self, cost, preparation);
}
