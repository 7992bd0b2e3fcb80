/* A filled box: the whole of the primitive's clip. */
#include "../shape/primitive.h"

#include "../simd/kernels.h"
#include "raster/span.h"

static void draw(const struct prepared *prepared, const struct painter *painter,
                 struct workspace *workspace)
{
    (void)prepared;
    (void)workspace;
    painter_box(painter, painter->clip);
}

bool box_prepare(const struct primitive *primitive, void *room, struct preparation *preparation)
{
    struct prepared *self = room;
    *self = (struct prepared){draw, primitive->clip, primitive->paint};
    uint64_t area = box_area(self->bounds);
    uint64_t cost = self->paint.stores ? area / 4 : primitive_span_cost(primitive, area);
    uint64_t sides = (uint64_t)box_width(self->bounds) + (uint64_t)box_height(self->bounds);
    return prepared_describe(self, sizeof *self, 30 + 4 * sides + cost, preparation);
}

void spans_store_wide(size_t size, uint8_t *first, size_t count, size_t rows, ptrdiff_t pitch,
                      uint32_t pixel)
{
    simd()->store_wide_rows(size, first, count, rows, pitch, pixel);
}
