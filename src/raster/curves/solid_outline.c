/* Thin circles and ellipses that are whole and have no dashes. */
#include "midpoint.h"

#include "../paint/painter.h"
#include "../shape/job_kind.h"

struct solid_outline {
    struct prepared prepared;
    bool is_transposed;
    struct ellipse_rows rows;
};

_Static_assert(sizeof(struct solid_outline) <= STRIP_JOB_ROOM, "it has no job of its own");

/* Rows `first` to `last`, all on one side of the centre. Most have one pixel a side. */
ALWAYS_INLINE void store_half(size_t size, uint8_t *origin, ptrdiff_t centre, ptrdiff_t pitch,
                              const int16_t *half_widths, int32_t first, int32_t last,
                              uint32_t pixel)
{
    for (ptrdiff_t y = first; y <= last; y++) {
        uint8_t *row = origin + (centre + y * pitch);
        ptrdiff_t x = half_widths[y];
        ptrdiff_t covered = half_widths[y + 1];
        do {
            pixel_store(row - x * (ptrdiff_t)size, size, pixel);
            pixel_store(row + x * (ptrdiff_t)size, size, pixel);
        } while (--x > covered);
    }
}

/*
 * Stores the rows with no call to the painter. False if the clip cuts the ellipse's sides. The axes
 * are exchanged by hand, as reading a fresh copy of the painter would stall on its stores.
 */
ALWAYS_INLINE bool store_rows(const struct solid_outline *self, const struct painter *painter)
{
    const struct surface *surface = &painter->surface;
    const struct ellipse ellipse = self->rows.ellipse;
    const bool turned = self->is_transposed;
    const struct box *clip = &painter->clip;
    const ptrdiff_t step = turned ? surface->step_y : surface->step_x;
    const ptrdiff_t pitch = turned ? surface->step_x : surface->step_y;
    const int32_t first = (turned ? clip->x0 : clip->y0) - ellipse.y;
    const int32_t last = (turned ? clip->x1 : clip->y1) - ellipse.y;
    const size_t size = surface_pixel_size(surface);
    if ((turned ? box_height(*clip) : box_width(*clip)) != 2 * ellipse.radius_x + 1 ||
        labs(step) != (long)size)
        return false;
    const ptrdiff_t centre = ellipse.x * step + ellipse.y * pitch;
    WITH_PIXEL_SIZE(size, store_half, surface->origin, centre, -pitch, self->rows.half_widths,
                    max32(-last, 1), -first, painter->paint.pixel);
    WITH_PIXEL_SIZE(size, store_half, surface->origin, centre, pitch, self->rows.half_widths,
                    max32(first, 0), last, painter->paint.pixel);
    return true;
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
    (void)workspace;
    if (given->paint.stores && !given->scanout && self->rows.half_widths && store_rows(self, given))
        return;
    const struct painter painter = self->is_transposed ? painter_transposed(given) : *given;
    paint_rows(&painter, &self->rows);
}

bool solid_outline_prepare(const struct primitive *primitive, void *room,
                           struct preparation *preparation)
{
    struct solid_outline *self = room;
    struct ellipse ellipse = ellipse_of(primitive->shape->points[0], &primitive->shape->curve);
    struct box bounds = box_intersect(ellipse_bounds(ellipse), primitive->clip);
    self->prepared = (struct prepared){draw, bounds, primitive->paint};
    self->is_transposed = surface_is_sideways(primitive->surface);
    size_t size =
        offsetof(struct solid_outline, rows) +
        ellipse_rows_init(&self->rows, self->is_transposed ? ellipse_transposed(ellipse) : ellipse);
    uint64_t pixels = 2 * ((uint64_t)box_width(bounds) + (uint64_t)box_height(bounds));
    uint64_t pixel_cost = (self->rows.half_widths ? 1U : 25U) + (primitive->paint.stores ? 0U : 8U);
    return prepared_describe(&self->prepared, size, 30 + pixels * pixel_cost, preparation);
}
