#include "painter.h"

#include "mix.h"

enum {
    /* From this length, surface_fill repays its set-up. */
    LONG_SPAN = 32,
};

struct paint paint_of(struct color color, enum blend blend, enum pixel_format format)
{
    bool is_xor = blend == BLEND_XOR;
    uint32_t spared = is_xor ? format_layouts[format].alpha_bits : 0;
    return (struct paint){color, pixel_pack(format, color) & ~spared, is_xor,
                          !is_xor && color.alpha == CHANNEL_MAX};
}

static uint32_t blend(const struct painter *painter, uint32_t under, float coverage)
{
    enum pixel_format format = painter->surface.format;
    const struct paint *paint = &painter->paint;
    struct color below = pixel_unpack(format, under);
    struct color color = paint->is_xor ? pixel_unpack(format, under ^ paint->pixel) : paint->color;
    if (paint->color.alpha != CHANNEL_MAX)
        color = mix_by_alpha(below, color, paint->color.alpha);
    return pixel_pack(format, coverage < 1 ? mix_by_coverage(below, color, coverage) : color);
}

ALWAYS_INLINE void write_pixels(size_t size, const struct painter *painter, uint8_t *first,
                                int32_t count, float coverage)
{
    ptrdiff_t step = painter->surface.step_x;
    struct paint paint = painter->paint;
    if (coverage >= 1 && paint.color.alpha == CHANNEL_MAX) {
        for (int32_t i = 0; i < count; i++) {
            uint8_t *at = first + i * step;
            pixel_store(at, size, paint.stores ? paint.pixel : paint.pixel ^ pixel_load(at, size));
        }
        return;
    }
    uint32_t last_under = 0;
    uint32_t result = 0;
    for (int32_t i = 0; i < count; i++) {
        uint32_t under = pixel_load(first + i * step, size);
        if (i == 0 || under != last_under)
            result = blend(painter, under, coverage);
        last_under = under;
        pixel_store(first + i * step, size, result);
    }
}

void painter_shade(const struct painter *painter, int32_t y, int32_t x0, int32_t x1, float coverage)
{
    const struct surface *surface = &painter->surface;
    struct box span = box_intersect((struct box){x0, y, x1, y}, painter->clip);
    if (box_is_empty(span) || coverage <= 0)
        return;
    if (painter->paint.stores && coverage >= 1 && box_width(span) > LONG_SPAN)
        surface_fill(surface, span, painter->paint.pixel);
    else
        WITH_PIXEL_SIZE(surface_pixel_size(surface), write_pixels, painter,
                        surface_address(surface, span.x0, y), box_width(span), coverage);
}

void painter_span(const struct painter *painter, int32_t y, int32_t x0, int32_t x1)
{
    painter_shade(painter, y, x0, x1, 1);
}

void painter_box(const struct painter *painter, struct box box)
{
    box = box_intersect(box, painter->clip);
    if (painter->paint.stores) {
        surface_fill(&painter->surface, box, painter->paint.pixel);
        return;
    }
    for (int32_t y = box.y0; y <= box.y1; y++)
        painter_span(painter, y, box.x0, box.x1);
}

void painter_bitmap(const struct painter *painter, const struct bitmap *bitmap)
{
    struct box box = box_intersect(bitmap->box, painter->clip);
    for (int32_t y = box.y0; y <= box.y1; y++) {
        for (struct range range = range_before(box.x0);
             bitmap_next_range(bitmap, y, box.x1, true, &range);)
            painter_span(painter, y, range.first, range.last);
    }
}

void painter_coverage(const struct painter *painter, struct box box, const uint8_t *coverage,
                      size_t stride)
{
    struct box seen = box_intersect(box, painter->clip);
    for (int32_t y = seen.y0; y <= seen.y1; y++) {
        const uint8_t *row = coverage + (size_t)(y - box.y0) * stride;
        for (int32_t x = seen.x0; x <= seen.x1;) {
            int32_t first = x;
            uint8_t share = row[x - box.x0];
            while (x <= seen.x1 && row[x - box.x0] == share)
                x++;
            painter_shade(painter, y, first, x - 1, (float)share / UINT8_MAX);
        }
    }
}
