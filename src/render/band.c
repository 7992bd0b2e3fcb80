#include "band.h"

#include <stdlib.h>

#include "raster/span.h"

/* Bresenham stepping a pointer, with no branch on the decision for short lines to mispredict. */
ALWAYS_INLINE void draw_line(size_t size, bool flips, const struct batch *batch, uint8_t *origin,
                             const struct entry *entry)
{
    const uint32_t pixel = entry->pixel;
    const uint64_t slope = entry->slope;
    const ptrdiff_t straight = batch->step_along[entry->octant];
    const ptrdiff_t diagonal = straight + batch->step_across[entry->octant];
    ptrdiff_t offset = entry->offset;
    uint64_t fraction = (uint64_t)entry->fraction << 32;
    uint32_t left = entry->length;
    do {
        pixel_store(origin + offset, size,
                    flips ? pixel ^ pixel_load(origin + offset, size) : pixel);
        fraction += slope;
        offset += fraction < slope ? diagonal : straight;
    } while (--left > 0);
}

static struct box bounds_of_band(const struct batch *batch, uint32_t index)
{
    int32_t first = (int32_t)index << batch->shift;
    int32_t last = first + (1 << batch->shift) - 1;
    return box_intersect(surface_bounds(&batch->surfaces[0]),
                         batch->is_upright ? (struct box){first, 0, last, INT32_MAX}
                                           : (struct box){0, first, INT32_MAX, last});
}

/* One band of one surface. */
struct canvas {
    const struct batch *batch;
    const struct surface *surface;
    struct box bounds;
    struct workspace *workspace;
};

ALWAYS_INLINE void draw_entries(size_t size, const struct canvas *canvas, const struct entry *entry,
                                const struct entry *end)
{
    const struct batch *batch = canvas->batch;
    uint8_t *origin = canvas->surface->origin;
    ptrdiff_t pitch = labs(batch->is_upright ? canvas->surface->step_x : canvas->surface->step_y);
    for (; entry < end; entry++) {
        if (entry->kind == ENTRY_LINE)
            draw_line(size, false, batch, origin, entry);
        else if (entry->kind == ENTRY_POINT)
            pixel_store(origin + entry->offset, size, entry->pixel);
        else if (entry->kind == ENTRY_BOX)
            spans_store(size, origin + entry->offset, entry->length, entry->rows, pitch,
                        entry->pixel);
        else if (entry->kind == ENTRY_SHAPE)
            prepared_draw(batch->shapes + entry->offset, canvas->workspace, canvas->surface,
                          canvas->bounds);
        else if (entry->kind == ENTRY_XOR_LINE)
            draw_line(size, true, batch, origin, entry);
        else
            spans_flip(size, origin + entry->offset, entry->length, entry->rows, pitch,
                       entry->pixel);
    }
}

void band_draw(const struct batch *batch, uint32_t index, struct workspace *workspace)
{
    const struct band band = batch->bands[index];
    for (size_t i = 0; i < batch->surface_count && band.end > 0; i++) {
        struct canvas canvas = {batch, &batch->surfaces[i], bounds_of_band(batch, index),
                                workspace};
        for (uint32_t chunk = band.first_chunk;; chunk = batch->next_chunk[chunk]) {
            uint32_t end = chunk == band.last_chunk ? band.end : (chunk + 1) * CHUNK_ENTRIES;
            WITH_PIXEL_SIZE(surface_pixel_size(canvas.surface), draw_entries, &canvas,
                            &batch->entries[(size_t)chunk * CHUNK_ENTRIES], &batch->entries[end]);
            if (chunk == band.last_chunk)
                break;
        }
    }
}
