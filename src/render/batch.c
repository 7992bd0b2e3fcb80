#include "batch.h"

#include <stdlib.h>

enum {
    /* Half of a usual second-level cache. */
    BAND_BYTES = 512 * 1024,
    ENTRY_COST = 4,
};

_Static_assert((int)BLOCK_SIZE <= CHUNK_ENTRIES, "a block needs at most one new chunk in a band");

void batch_start(struct batch *batch, const struct surface *surfaces, size_t count,
                 uint32_t cost_limit)
{
    const struct surface *surface = &surfaces[0];
    memcpy(batch->surfaces, surfaces, count * sizeof *surfaces);
    batch->surface_count = count;
    batch->is_upright = labs(surface->step_x) > labs(surface->step_y);
    long pitch = labs(batch->is_upright ? surface->step_x : surface->step_y);
    int32_t last_row = (batch->is_upright ? surface->width : surface->height) - 1;
    batch->shift = 0;
    while (pitch << (batch->shift + 1) <= BAND_BYTES || last_row >> batch->shift >= BAND_LIMIT)
        batch->shift++;
    for (int octant = 0; octant < OCTANTS; octant++) {
        int32_t step_x = (int32_t)(octant & OCTANT_LEFT ? -surface->step_x : surface->step_x);
        int32_t step_y = (int32_t)(octant & OCTANT_UP ? -surface->step_y : surface->step_y);
        batch->step_along[octant] = octant & OCTANT_STEEP ? step_y : step_x;
        batch->step_across[octant] = octant & OCTANT_STEEP ? step_x : step_y;
    }
    batch->band_count = (uint32_t)(last_row >> batch->shift) + 1;
    memset(batch->bands, 0, batch->band_count * sizeof *batch->bands);
    batch->damage = BOX_EMPTY;
    batch->cost = batch->chunks_used = batch->shape_bytes = 0;
    batch->cost_limit = cost_limit;
}

void batch_add_chunk(struct batch *batch, struct band *band)
{
    uint16_t chunk = (uint16_t)batch->chunks_used++;
    if (band->end == 0)
        band->first_chunk = chunk;
    else
        batch->next_chunk[band->last_chunk] = chunk;
    band->last_chunk = chunk;
    band->end = (uint32_t)chunk * CHUNK_ENTRIES;
}

/* The box with y counting rows of memory. */
ALWAYS_INLINE struct box by_rows(const struct batch *batch, struct box box)
{
    return batch->is_upright ? (struct box){box.y0, box.x0, box.y1, box.x1} : box;
}

/* An entry starts at its lowest address. Returns the cost. */
static uint32_t add_box(struct batch *batch, struct box box, struct entry entry)
{
    const struct surface *surface = &batch->surfaces[0];
    int32_t step = (int32_t)(batch->is_upright ? surface->step_y : surface->step_x);
    int32_t pitch = (int32_t)(batch->is_upright ? surface->step_x : surface->step_y);
    box = by_rows(batch, box);
    int32_t left = step * (step < 0 ? box.x1 : box.x0);
    entry.length = (uint16_t)(box.x1 - box.x0 + 1);
    for (int32_t top = box.y0, bottom; top <= box.y1; top = bottom + 1) {
        bottom = min32(box.y1, top | ((1 << batch->shift) - 1));
        entry.offset = left + pitch * (pitch < 0 ? bottom : top);
        entry.rows = (uint32_t)(bottom - top + 1);
        *batch_new_entry(batch, top >> batch->shift) = entry;
    }
    uint32_t row_cost = 1 + (entry.kind == ENTRY_BOX ? entry.length / 8U : entry.length / 2U);
    return (uint32_t)(box.y1 - box.y0 + 1) * row_cost;
}

void batch_add_boxes(struct batch *batch, struct box clip, bool flips, const struct list_box *boxes,
                     size_t count)
{
    const int32_t step_x = (int32_t)batch->surfaces[0].step_x;
    const int32_t step_y = (int32_t)batch->surfaces[0].step_y;
    struct box damage = batch->damage;
    uint32_t cost = ENTRY_COST * (uint32_t)count;
    for (size_t i = 0; i < count; i++) {
        struct box box = box_intersect(boxes[i].box, clip);
        if (box_is_empty(box))
            continue;
        damage = box_enclosing(damage, box);
        if (box.x0 == box.x1 && box.y0 == box.y1 && !flips) {
            struct entry *entry =
                batch_new_entry(batch, (batch->is_upright ? box.x0 : box.y0) >> batch->shift);
            entry->offset = box.x0 * step_x + box.y0 * step_y;
            entry->pixel = boxes[i].pixel;
            entry->kind = ENTRY_POINT;
        } else {
            cost += add_box(
                batch, box,
                (struct entry){.pixel = boxes[i].pixel, .kind = flips ? ENTRY_XOR_BOX : ENTRY_BOX});
        }
    }
    batch->damage = damage;
    batch->cost += cost;
}

bool batch_add_shape(struct batch *batch, const struct pen *pen, const struct shape *shape)
{
    struct preparation prepared;
    if (!shape_prepare(pen, shape, &batch->surfaces[0], batch->shapes + batch->shape_bytes,
                       &prepared))
        return false;
    if (box_is_empty(prepared.bounds))
        return true;
    struct box rows = by_rows(batch, prepared.bounds);
    for (int32_t band = rows.y0 >> batch->shift; band <= rows.y1 >> batch->shift; band++) {
        struct entry *entry = batch_new_entry(batch, band);
        entry->offset = (int32_t)batch->shape_bytes;
        entry->kind = ENTRY_SHAPE;
    }
    batch->shape_bytes += prepared.size;
    batch->cost += prepared.cost + ENTRY_COST;
    batch->damage = box_enclosing(batch->damage, prepared.bounds);
    return true;
}
