#include "raster/painter.h"

#include "raster/mix.h"

enum {
    /* From this length, surface_fill repays its set-up. */
    LONG_SPAN = 32,
};

struct painter painter_for(struct canvas *canvas, const struct pen *pen)
{
    enum pixel_format format = canvas->surface.format;
    uint32_t spared = pen->blend == BLEND_XOR ? format_layouts[format].alpha_bits : 0;
    return (struct painter){.canvas = canvas,
                            .pen = pen,
                            .clip = box_intersect(pen->clip, surface_bounds(&canvas->surface)),
                            .pixel = pixel_pack(format, pen->color) & ~spared,
                            .stores = pen_is_opaque(pen)};
}

void painter_finish(struct painter *painter)
{
    bitmap_finish(&painter->painted);
}

bool painter_narrow(struct painter *painter, struct box bounds)
{
    painter->clip = box_intersect(painter->clip, bounds);
    return !box_is_empty(painter->clip);
}

bool painter_paint_once(struct painter *painter)
{
    return painter->stores || bitmap_init(&painter->painted, painter->clip);
}

void painter_damage(const struct painter *painter, struct box box)
{
    painter->canvas->damage = box_union(painter->canvas->damage, box_intersect(box, painter->clip));
}

static uint32_t blend(const struct painter *painter, uint32_t under, float coverage)
{
    enum pixel_format format = painter->canvas->surface.format;
    struct color below = pixel_unpack(format, under);
    struct color color = painter->pen->color;
    if (painter->pen->blend == BLEND_XOR)
        color = pixel_unpack(format, under ^ painter->pixel);
    if (painter->pen->color.alpha != CHANNEL_MAX)
        color = mix_by_alpha(below, color, painter->pen->color.alpha);
    return pixel_pack(format, coverage < 1 ? mix_by_coverage(below, color, coverage) : color);
}

ALWAYS_INLINE uint32_t blend_cached(struct painter *painter, uint32_t under, float coverage)
{
    if (under != painter->last.under || coverage != painter->last.coverage) {
        painter->last.under = under;
        painter->last.coverage = coverage;
        painter->last.result = blend(painter, under, coverage);
    }
    return painter->last.result;
}

ALWAYS_INLINE void write_pixels(size_t size, struct painter *painter, uint8_t *first, int32_t count,
                                float coverage)
{
    ptrdiff_t step = painter->canvas->surface.step_x;
    uint32_t pixel = painter->pixel;
    bool whole = coverage >= 1 && painter->pen->color.alpha == CHANNEL_MAX;
    bool stores = painter->stores;
    for (int32_t i = 0; i < count; i++) {
        uint8_t *address = first + i * step;
        if (!whole)
            pixel_store(address, size, blend_cached(painter, pixel_load(address, size), coverage));
        else
            pixel_store(address, size, stores ? pixel : pixel ^ pixel_load(address, size));
    }
}

/* The span is inside the clip, and not empty. */
static void write_span(struct painter *painter, int32_t y, int32_t x0, int32_t x1, float coverage)
{
    const struct surface *surface = &painter->canvas->surface;
    struct box span = {x0, y, x1, y};
    painter->canvas->damage = box_union(painter->canvas->damage, span);
    if (painter->stores && coverage >= 1 && x1 - x0 >= LONG_SPAN)
        surface_fill(surface, span, painter->pixel);
    else
        WITH_PIXEL_SIZE(surface_pixel_size(surface), write_pixels, painter,
                        surface_address(surface, x0, y), x1 - x0 + 1, coverage);
}

static void write_unpainted(struct painter *painter, int32_t y, int32_t x0, int32_t x1)
{
    struct run run = run_before(x0);
    while (bitmap_next_run(&painter->painted, y, x1, false, &run)) {
        bitmap_set_run(&painter->painted, y, run.x0, run.x1);
        if (!painter->muted)
            write_span(painter, y, run.x0, run.x1, 1);
    }
}

void painter_shade(struct painter *painter, int32_t y, int32_t x0, int32_t x1, float coverage)
{
    struct box span = box_intersect((struct box){x0, y, x1, y}, painter->clip);
    if (box_is_empty(span) || coverage <= 0)
        return;
    if (painter->painted.words && coverage >= 1)
        write_unpainted(painter, y, span.x0, span.x1);
    else if (!painter->muted)
        write_span(painter, y, span.x0, span.x1, coverage);
}

void painter_span(struct painter *painter, int32_t y, int32_t x0, int32_t x1)
{
    painter_shade(painter, y, x0, x1, 1);
}

void painter_box(struct painter *painter, struct box box)
{
    box = box_intersect(box, painter->clip);
    if (painter->stores) {
        surface_fill(&painter->canvas->surface, box, painter->pixel);
        painter_damage(painter, box);
        return;
    }
    for (int32_t y = box.y0; y <= box.y1; y++)
        painter_span(painter, y, box.x0, box.x1);
}
