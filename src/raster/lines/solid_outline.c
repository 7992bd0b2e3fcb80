#include "solid_outline.h"

#include "../span_batch.h"
#include "../strip_job.h"

struct solid_outline {
    struct prepared prepared;
    bool is_transposed;
    struct ellipse_rows rows;
};

_Static_assert(sizeof(struct solid_outline) <= STRIP_JOB_ROOM, "it has no job of its own");

/* Most rows have one pixel a side, which is too few to be worth a span. */
ALWAYS_INLINE void store_rows(size_t size, const struct painter *painter,
                              const struct ellipse_rows *rows)
{
    const int32_t centre_y = rows->ellipse.y;
    const int32_t last = painter->clip.y1 - centre_y;
    const uint32_t pixel = painter->paint.pixel;
    const ptrdiff_t step_y = painter->surface.step_y;
    uint8_t *middle = surface_address(&painter->surface, rows->ellipse.x, 0);
    for (int32_t y = painter->clip.y0 - centre_y; y <= last; y++) {
        const int16_t *half_width = &rows->half_widths[abs(y)];
        uint8_t *row = middle + (centre_y + y) * step_y;
        ptrdiff_t x = half_width[0];
        ptrdiff_t covered = half_width[1];
        do {
            pixel_store(row - x * (ptrdiff_t)size, size, pixel);
            pixel_store(row + x * (ptrdiff_t)size, size, pixel);
        } while (--x > covered);
    }
}

static void paint_rows(const struct painter *painter, const struct ellipse_rows *rows)
{
    const struct ellipse ellipse = rows->ellipse;
    struct span_batch batch;
    batch.count = 0;
    for (int32_t y = painter->clip.y0; y <= painter->clip.y1; y++) {
        struct range side = outline_row(rows, abs(y - ellipse.y));
        span_batch_add(&batch, painter, y, ellipse.x - side.last, ellipse.x - max32(side.first, 1));
        span_batch_add(&batch, painter, y, ellipse.x + side.first, ellipse.x + side.last);
    }
    span_batch_flush(&batch, painter);
}

static void draw(const struct prepared *prepared, const struct painter *given,
                 struct workspace *workspace)
{
    const struct solid_outline *self = (const void *)prepared;
    const struct painter painter = self->is_transposed ? painter_transposed(given) : *given;
    const struct box whole = ellipse_bounds(self->rows.ellipse);
    const size_t size = surface_pixel_size(&painter.surface);
    (void)workspace;
    if (painter.paint.stores && self->rows.has_table && painter.clip.x0 == whole.x0 &&
        painter.clip.x1 == whole.x1 && labs(painter.surface.step_x) == (long)size)
        WITH_PIXEL_SIZE(size, store_rows, &painter, &self->rows);
    else
        paint_rows(&painter, &self->rows);
}

bool solid_outline_prepare(const struct primitive *primitive, void *room,
                           struct preparation *preparation)
{
    struct solid_outline *self = room;
    struct ellipse ellipse = ellipse_of(primitive->shape->points[0], &primitive->shape->curve);
    struct box bounds = box_intersect(ellipse_bounds(ellipse), primitive->clip);
    self->prepared = (struct prepared){draw, bounds, primitive->paint};
    self->is_transposed = is_sideways(primitive->surface);
    size_t size =
        offsetof(struct solid_outline, rows) +
        ellipse_rows_init(&self->rows, self->is_transposed ? ellipse_transposed(ellipse) : ellipse);
    uint64_t pixels = 2 * ((uint64_t)box_width(bounds) + (uint64_t)box_height(bounds));
    uint64_t pixel_cost = (self->rows.has_table ? 1U : 25U) + (primitive->paint.stores ? 0U : 8U);
    return prepared_describe(&self->prepared, size, 30 + pixels * pixel_cost, preparation);
}
