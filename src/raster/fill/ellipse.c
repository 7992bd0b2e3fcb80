/* A midpoint circle or ellipse, and all inside it. */
#include "../shape/primitive.h"

#include "../curves/midpoint.h"
#include "../paint/painter.h"
#include "../shape/job_kind.h"

struct filled_ellipse {
    struct prepared prepared;
    bool is_transposed;
    struct ellipse_rows rows;
};

_Static_assert(sizeof(struct filled_ellipse) <= STRIP_JOB_ROOM, "it has no job of its own");

static void draw(const struct prepared *prepared, const struct painter *given,
                 struct workspace *workspace)
{
    const struct filled_ellipse *self = (const void *)prepared;
    const struct painter painter = self->is_transposed ? painter_transposed(given) : *given;
    const struct ellipse ellipse = self->rows.ellipse;
    struct span_batch batch;
    batch.count = 0;
    (void)workspace;
    for (int32_t y = painter.clip.y0; y <= painter.clip.y1; y++) {
        int32_t half = ellipse_rows_at(&self->rows, abs(y - ellipse.y));
        span_batch_add(&batch, &painter, y, ellipse.x - half, ellipse.x + half);
    }
    span_batch_flush(&batch, &painter);
}

bool ellipse_prepare(const struct primitive *primitive, void *room, struct preparation *preparation)
{
    struct filled_ellipse *self = room;
    struct ellipse ellipse = ellipse_of(primitive->shape->points[0], &primitive->shape->curve);
    struct box bounds = box_intersect(ellipse_bounds(ellipse), primitive->clip);
    self->prepared = (struct prepared){draw, bounds, primitive->paint};
    self->is_transposed = surface_is_sideways(primitive->surface);
    size_t size =
        offsetof(struct filled_ellipse, rows) +
        ellipse_rows_init(&self->rows, self->is_transposed ? ellipse_transposed(ellipse) : ellipse);
    uint64_t rows = (uint64_t)max32(box_width(bounds), box_height(bounds));
    uint64_t cost = 30 + rows * (self->rows.half_widths ? 4 : 50) +
                    primitive_span_cost(primitive, box_area(bounds));
    return prepared_describe(&self->prepared, size, cost, preparation);
}
