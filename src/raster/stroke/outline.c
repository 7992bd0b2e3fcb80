#include "outline.h"

#include "../simd/kernels.h"

enum {
    PART_COST = 30,
};

static const struct box *part_at(const struct outline *outline, const char *parts, size_t index)
{
    return (const struct box *)(parts + index * outline->part_size);
}

static bool boxes_meet(struct box a, struct box b)
{
    return (a.x0 <= b.x1) & (b.x0 <= a.x1) & (a.y0 <= b.y1) & (b.y0 <= a.y1);
}

static struct box box_round(struct box a, struct box b)
{
    return (struct box){min32(a.x0, b.x0), min32(a.y0, b.y0), max32(a.x1, b.x1), max32(a.y1, b.y1)};
}

void outline_find_groups(const struct outline *outline, const void *parts, struct box *groups)
{
    for (size_t first = 0; first < outline->count; first += GROUP_PARTS) {
        struct box box = BOX_EMPTY;
        for (size_t i = first; i < first + GROUP_PARTS && i < outline->count; i++)
            box = box_round(box, *part_at(outline, parts, i));
        *groups++ = box;
    }
}

struct box outline_choose(const struct outline *outline, struct part_list *list, uint32_t *chosen,
                          struct box box)
{
    struct box met = BOX_EMPTY;
    size_t count = 0;
    for (uint32_t first = 0; first < outline->count; first += GROUP_PARTS) {
        if (list->groups && !boxes_meet(list->groups[first / GROUP_PARTS], box))
            continue;
        for (uint32_t i = first; i < first + GROUP_PARTS && i < outline->count; i++) {
            struct box part = *part_at(outline, list->parts, i);
            if (boxes_meet(part, box)) {
                chosen[count++] = i;
                /* The part may still be in the cache of the processor that prepared it. */
                __builtin_prefetch((const char *)part_at(outline, list->parts, i) + 64);
                met = box_round(met, part);
            }
        }
    }
    list->chosen = chosen;
    list->count = count;
    return box_intersect(met, box);
}

/* On a sideways surface, a long span is better gathered in a bitmap and painted across. */
static bool suits_direct(const struct outline *outline, const struct painter *painter)
{
    if (outline->painted > 0 || painter->scanout)
        return false;
    if (surface_is_sideways(&painter->surface) && !(!outline->smooth && simd()->paints_sideways &&
                                                    surface_pixel_size(&painter->surface) != 3))
        return painter->paint.stores && !outline->is_wide;
    return painter->paint.stores || outline->is_one_piece;
}

void outline_start(const struct outline *outline, struct tracing *tracing,
                   const struct coverage_memory memory[2], struct box tile,
                   const struct painter *painter)
{
    bool is_direct = painter && suits_direct(outline, painter);
    enum destination destination = outline->smooth ? TO_CELLS : is_direct ? TO_SURFACE : TO_BITMAP;
    coverage_start(&tracing->fresh, destination, &memory[0], tile, outline->anchor);
    struct coverage *fresh = &tracing->fresh;
    /* Among several pieces, one's edge could be blended over another's whole pixel. */
    fresh->painter = is_direct && (!outline->smooth || outline->is_one_piece) ? painter : NULL;
    fresh->cells.surface = painter ? &painter->surface : NULL;
    fresh->ink = outline->ink;
    fresh->is_one_piece = outline->is_one_piece;
    fresh->cells.may_use_full = outline->ink == 1 && outline->painted == 0;
    fresh->seeks_wholes = fresh->cells.may_use_full && outline->has_inside;
    if (outline->painted > 0)
        coverage_start(&tracing->painted, destination, &memory[1], tile, outline->anchor);
    tracing->progress = (struct trace_progress){0};
}

bool outline_trace(const struct outline *outline, const struct part_list *list,
                   struct tracing *tracing, const struct paint *paint, uint64_t cost)
{
    struct trace_progress *progress = &tracing->progress;
    for (; progress->part < list->count; progress->part++, progress->marks_done = 0) {
        uint32_t index = list->chosen[progress->part];
        const struct box *part = part_at(outline, list->parts, index);
        if (!boxes_meet(*part, tracing->fresh.tile))
            continue;
        struct coverage *coverage = index < outline->painted ? &tracing->painted : &tracing->fresh;
        uint64_t spent = coverage->cost;
        progress->cost_limit = spent + cost;
        progress->marks_met = 0;
        progress->is_paused = cost == 0;
        if (!progress->is_paused)
            outline->trace(list->context, coverage, part, progress);
        if (progress->is_paused)
            return false;
        spent = coverage->cost - spent + PART_COST;
        cost -= spent < cost ? spent : cost;
    }
    if (outline->painted > 0)
        coverage_finish_beyond(&tracing->fresh, &tracing->painted, paint);
    else
        coverage_finish(&tracing->fresh, paint);
    return true;
}
