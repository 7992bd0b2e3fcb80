#include "outline.h"

enum {
    PART_COST = 8,
};

void outline_start(const struct outline *outline, struct tracing *tracing, uint64_t *memory,
                   struct box tile)
{
    coverage_start(&tracing->whole, memory, tile, outline->anchor, outline->smooth);
    if (outline->painted > 0)
        coverage_start(&tracing->painted,
                       memory + coverage_size(box_width(tile), outline->smooth) / sizeof *memory,
                       tile, outline->anchor, outline->smooth);
    tracing->progress = (struct progress){0};
    tracing->is_on_whole = outline->painted == 0;
}

static bool trace_parts(const struct outline *outline, const void *parts, size_t count,
                        struct coverage *coverage, struct progress *progress, uint64_t cost)
{
    progress->cost_limit = coverage->cost + cost;
    for (; progress->part < count; progress->part++, progress->marks_done = 0) {
        progress->marks_met = 0;
        progress->is_paused = coverage->cost >= progress->cost_limit;
        if (!progress->is_paused)
            outline->trace(&outline->style, coverage, parts, progress);
        if (progress->is_paused)
            return false;
        coverage->cost += PART_COST;
    }
    return true;
}

bool outline_trace(const struct outline *outline, const void *parts, struct tracing *tracing,
                   uint64_t cost)
{
    if (!tracing->is_on_whole) {
        if (!trace_parts(outline, parts, outline->painted, &tracing->painted, &tracing->progress,
                         cost))
            return false;
        tracing->is_on_whole = true;
        tracing->progress = (struct progress){0};
    }
    return trace_parts(outline, parts, outline->count, &tracing->whole, &tracing->progress, cost);
}

/* The coverage that takes a pixel from `before` to `after`; exact for an opaque pen. */
static float coverage_to_add(const struct paint *paint, float before, float after)
{
    if (after <= before)
        return 0;
    float opacity = paint->is_xor ? 1 : (float)paint->color.alpha / CHANNEL_MAX;
    return (after - before) / (1 - before * opacity);
}

static void paint_range(const struct painter *painter, const struct coverage *whole,
                        const struct coverage *painted, int32_t y, struct range range, float ink)
{
    for (int32_t x = range.first; x <= range.last;) {
        int32_t last =
            painted ? x : max32(x, bitmap_find(&whole->full, y, x, range.last, false) - 1);
        float share = ink * coverage_at(whole, x, y);
        if (painted)
            share = coverage_to_add(&painter->paint, ink * coverage_at(painted, x, y), share);
        painter_shade(painter, y, x, last, share);
        x = last + 1;
    }
}

void outline_paint(const struct outline *outline, const struct tracing *tracing,
                   const struct painter *painter)
{
    const struct coverage *whole = &tracing->whole;
    const struct coverage *painted = outline->painted > 0 ? &tracing->painted : NULL;
    struct box box = box_intersect(whole->tile, painter->clip);
    for (int32_t y = box.y0; y <= box.y1; y++) {
        for (struct range range = range_before(whole->used.first);
             bitmap_next_range(&whole->touched, y, whole->used.last, true, &range);)
            paint_range(painter, whole, painted, y, range, outline->style.ink);
    }
}
