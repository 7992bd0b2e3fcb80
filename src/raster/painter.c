#include "painter.h"

#include <stdlib.h>

#include "simd/simd.h"

enum {
    SPAN_BATCH = 64,
};

struct paint paint_of(struct color color, enum blend blend, enum pixel_format format)
{
    bool is_xor = blend == BLEND_XOR;
    uint32_t spared = is_xor ? format_layouts[format].alpha_bits : 0;
    return (struct paint){color, pixel_pack(format, color) & ~spared, is_xor,
                          !is_xor && color.alpha == CHANNEL_MAX};
}

void painter_spans(const struct painter *painter, const struct span *spans, size_t count)
{
    simd->paint_spans(painter, spans, count);
}

void painter_pixels(const struct painter *painter, const uint32_t *places, const float *shares,
                    size_t count)
{
    simd->paint_pixels(painter, places, shares, count);
}

void painter_span(const struct painter *painter, int32_t y, int32_t x0, int32_t x1)
{
    struct box box = box_intersect((struct box){x0, y, x1, y}, painter->clip);
    if (!box_is_empty(box))
        painter_spans(painter, &(struct span){y, box.x0, box.x1}, 1);
}

struct span_batch {
    struct span spans[SPAN_BATCH];
    size_t count;
};

static void add_span(const struct painter *painter, struct span_batch *batch, struct span span)
{
    batch->spans[batch->count++] = span;
    if (batch->count == SPAN_BATCH) {
        painter_spans(painter, batch->spans, batch->count);
        batch->count = 0;
    }
}

void painter_box(const struct painter *painter, struct box box)
{
    box = box_intersect(box, painter->clip);
    if (painter->paint.stores || box_is_empty(box)) {
        surface_fill(&painter->surface, box, painter->paint.pixel);
        return;
    }
    /* Spans go along the rows of memory, whatever the rotation. */
    struct painter view = *painter;
    struct surface rows = painter->surface;
    if (labs(rows.step_x) > labs(rows.step_y)) {
        view.surface = (struct surface){rows.origin, rows.step_y, rows.step_x,
                                        rows.height, rows.width,  rows.format};
        view.clip = box = (struct box){box.y0, box.x0, box.y1, box.x1};
    }
    struct span_batch batch;
    batch.count = 0;
    for (int32_t y = box.y0; y <= box.y1; y++)
        add_span(&view, &batch, (struct span){y, box.x0, box.x1});
    painter_spans(&view, batch.spans, batch.count);
}

void painter_bitmap(const struct painter *painter, const struct bitmap *bitmap)
{
    struct box box = box_intersect(bitmap->box, painter->clip);
    struct span_batch batch;
    batch.count = 0;
    for (int32_t y = box.y0; y <= box.y1; y++) {
        for (int32_t x = bitmap_find(bitmap, y, box.x0, box.x1, true); x <= box.x1;) {
            int32_t end = bitmap_find(bitmap, y, x, box.x1, false);
            add_span(painter, &batch, (struct span){y, x, end - 1});
            x = bitmap_find(bitmap, y, end, box.x1, true);
        }
    }
    painter_spans(painter, batch.spans, batch.count);
}

void painter_coverage(const struct painter *painter, struct box box, const uint8_t *coverage,
                      size_t stride)
{
    struct box seen = box_intersect(box, painter->clip);
    if (!box_is_empty(seen))
        simd->paint_coverage(painter, seen,
                             coverage + (size_t)(seen.y0 - box.y0) * stride + (seen.x0 - box.x0),
                             stride);
}
