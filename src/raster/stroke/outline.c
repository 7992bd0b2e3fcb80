#include "outline.h"

enum {
    PART_COST = 10,
};

static const struct box *part_at(const struct outline *outline, const struct part_list *list,
                                 size_t index)
{
    return (const struct box *)(list->parts + index * outline->part_size);
}

static bool boxes_meet(struct box a, struct box b)
{
    return (a.x0 <= b.x1) & (b.x0 <= a.x1) & (a.y0 <= b.y1) & (b.y0 <= a.y1);
}

struct box outline_choose(const struct outline *outline, struct part_list *list, uint32_t *chosen,
                          struct box box)
{
    struct box met = BOX_EMPTY;
    list->chosen = chosen;
    list->count = 0;
    for (uint32_t i = 0; i < outline->count; i++) {
        struct box part = *part_at(outline, list, i);
        if (!boxes_meet(part, box))
            continue;
        chosen[list->count++] = i;
        met = (struct box){min32(met.x0, part.x0), min32(met.y0, part.y0), max32(met.x1, part.x1),
                           max32(met.y1, part.y1)};
    }
    return box_intersect(met, box);
}

void outline_start(const struct outline *outline, struct tracing *tracing,
                   const struct coverage_memory memory[2], struct box tile,
                   const struct painter *painter)
{
    bool is_direct =
        painter && (painter->paint.stores || outline->is_one_piece) && outline->painted == 0;
    enum destination destination = outline->smooth ? TO_CELLS : is_direct ? TO_SURFACE : TO_BITMAP;
    coverage_start(&tracing->fresh, destination, &memory[0], tile, outline->anchor);
    tracing->fresh.painter = painter;
    if (painter)
        tracing->fresh.cells.surface = &painter->surface;
    tracing->fresh.cells.may_use_full = outline->ink == 1 && outline->painted == 0;
    if (outline->painted > 0)
        coverage_start(&tracing->painted, destination, &memory[1], tile, outline->anchor);
    tracing->progress = (struct progress){0};
}

bool outline_trace(const struct outline *outline, const struct part_list *list,
                   struct tracing *tracing, const struct paint *paint, uint64_t cost)
{
    struct progress *progress = &tracing->progress;
    for (; progress->part < list->count; progress->part++, progress->marks_done = 0) {
        uint32_t index = list->chosen[progress->part];
        const struct box *part = part_at(outline, list, index);
        if (!boxes_meet(*part, tracing->fresh.tile))
            continue;
        struct coverage *coverage = index < outline->painted ? &tracing->painted : &tracing->fresh;
        uint64_t spent = coverage->cost;
        progress->cost_limit = spent + cost;
        progress->marks_met = 0;
        progress->is_paused = cost == 0;
        if (!progress->is_paused)
            outline->trace(list->style, coverage, part, progress);
        if (progress->is_paused)
            return false;
        spent = coverage->cost - spent + PART_COST;
        cost -= spent < cost ? spent : cost;
    }
    if (outline->painted > 0)
        coverage_finish_beyond(&tracing->fresh, &tracing->painted, outline->ink, paint);
    else
        coverage_finish(&tracing->fresh, outline->ink, paint);
    return true;
}
