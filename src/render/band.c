/* Draws the entries of one band of a batch. */
#include "batch.h"

#include <stdlib.h>

#include "raster/span.h"

enum {
    FETCHED_BYTES = 4 * CACHE_LINE,
};

/* A prepared shape was written on another processor, or long enough ago to have left the cache. */
ALWAYS_INLINE void fetch_ahead(const struct batch *batch, const struct entry *entry)
{
    for (int32_t at = 0; entry->kind == ENTRY_SHAPE && at < FETCHED_BYTES; at += CACHE_LINE)
        __builtin_prefetch(batch->shapes + entry->offset + at);
}

static struct box bounds_of_band(const struct batch *batch, uint32_t index)
{
    int32_t first = (int32_t)index << batch->shift;
    int32_t last = first + (1 << batch->shift) - 1;
    return box_intersect(surface_bounds(&batch->surfaces[0]),
                         batch->is_sideways ? (struct box){first, 0, last, INT32_MAX}
                                            : (struct box){0, first, INT32_MAX, last});
}

/* One band of one surface. */
struct band_view {
    const struct batch *batch;
    const struct surface *surface;
    struct box bounds;
    struct workspace *workspace;
    uint32_t dashes; /* from the last ENTRY_DASHES */
};

ALWAYS_INLINE void draw_entries(size_t size, struct band_view *view, const struct entry *entry,
                                const struct entry *end)
{
    const struct batch *batch = view->batch;
    uint8_t *origin = view->surface->origin;
    ptrdiff_t pitch = labs(batch->is_sideways ? view->surface->step_x : view->surface->step_y);
    for (; entry < end; entry++) {
        if (entry->kind == ENTRY_LINE || entry->kind == ENTRY_XOR_LINE) {
            entry += fast_draw(view->surface, &batch->steps, entry->kind == ENTRY_XOR_LINE,
                               &entry->line, (const struct fast_line *)end) -
                     1;
        } else if (entry->kind == ENTRY_POINT) {
            pixel_store(origin + entry->offset, size, entry->pixel);
        } else if (entry->kind == ENTRY_BOX) {
            spans_store(size, origin + entry->offset, entry->length, entry->rows, pitch,
                        entry->pixel);
        } else if (entry->kind == ENTRY_SHAPE) {
            fetch_ahead(batch, entry + 2 < end ? entry + 2 : entry);
            prepared_draw(batch->shapes + entry->offset, view->workspace, view->surface,
                          view->bounds);
        } else if (entry->kind == ENTRY_DASHES) {
            view->dashes = (uint32_t)entry->offset;
            if (entry + 4 < end && entry[4].kind == ENTRY_DASHES)
                __builtin_prefetch(batch->shapes + entry[4].offset / 8);
        } else if (entry->kind == ENTRY_DASHED_LINE) {
            fast_draw_dashed(view->surface, &batch->steps, &entry->line, batch->shapes,
                             view->dashes);
        } else {
            spans_flip(size, origin + entry->offset, entry->length, entry->rows, pitch,
                       entry->pixel);
        }
    }
}

void band_draw(const struct batch *batch, uint32_t index, struct workspace *workspace)
{
    const struct band band = batch->bands[index];
    for (size_t i = 0; i < batch->surface_count && band.end > 0; i++) {
        struct band_view view = {batch, &batch->surfaces[i], bounds_of_band(batch, index),
                                 workspace, 0};
        for (uint32_t bucket = band.first_bucket;; bucket = batch->next_bucket[bucket]) {
            uint32_t end = bucket == band.last_bucket ? band.end : (bucket + 1) * BUCKET_ENTRIES;
            WITH_PIXEL_SIZE(surface_pixel_size(view.surface), draw_entries, &view,
                            &batch->entries[(size_t)bucket * BUCKET_ENTRIES], &batch->entries[end]);
            if (bucket == band.last_bucket)
                break;
        }
    }
}
