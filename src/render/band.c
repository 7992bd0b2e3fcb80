#include "band.h"

#include <stdlib.h>

#include "raster/span.h"

enum {
    /* Whole bytes that an unaligned 64-bit load is sure to hold. */
    BITS_IN_A_LOAD = 56,
    FETCHED_BYTES = 4 * CACHE_LINE,
};

/* The loop of raster/lines/bresenham.c, with no branch for short lines to mispredict. */
ALWAYS_INLINE void draw_line(size_t size, bool flips, const struct batch *batch, uint8_t *origin,
                             const struct entry *entry)
{
    const uint32_t pixel = entry->pixel;
    const ptrdiff_t straight = batch->step_along[entry->octant];
    const ptrdiff_t diagonal = straight + batch->step_across[entry->octant];
    ptrdiff_t offset = entry->offset;
    struct walk_fractions fractions = {entry->slope, (uint64_t)entry->fraction << 32};
    uint32_t left = entry->length;
    do {
        pixel_store(origin + offset, size,
                    flips ? pixel ^ pixel_load(origin + offset, size) : pixel);
        offset += walk_fractions_step(&fractions) ? diagonal : straight;
    } while (--left > 0);
}

/* Goes from one lit pixel straight to the next. `first` counts bits from the batch's shapes. */
ALWAYS_INLINE void draw_dashed_line(size_t size, const struct batch *batch, uint8_t *origin,
                                    const struct entry *entry, uint32_t first)
{
    const uint32_t pixel = entry->pixel;
    const uint64_t slope = entry->slope >> (64 - WALK_SLOPE_BITS);
    const uint64_t fraction = (uint64_t)entry->fraction << (WALK_SLOPE_BITS - 32);
    const ptrdiff_t along = batch->step_along[entry->octant];
    const ptrdiff_t across = batch->step_across[entry->octant];
    uint8_t *start = origin + entry->offset;
    for (int32_t done = 0, length = entry->length; done < length; done += BITS_IN_A_LOAD) {
        uint64_t bits;
        memcpy(&bits, batch->shapes + (first + (uint32_t)done) / 8, sizeof bits);
        bits = bits >> first % 8 & ~(UINT64_MAX << min32(length - done, BITS_IN_A_LOAD));
        for (; bits != 0; bits &= bits - 1) {
            ptrdiff_t step = done + __builtin_ctzll(bits);
            ptrdiff_t rise = (ptrdiff_t)((fraction + (uint64_t)step * slope) >> WALK_SLOPE_BITS);
            pixel_store(start + step * along + rise * across, size, pixel);
        }
    }
}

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
        if (entry->kind == ENTRY_LINE) {
            draw_line(size, false, batch, origin, entry);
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
            draw_dashed_line(size, batch, origin, entry, view->dashes);
        } else if (entry->kind == ENTRY_XOR_LINE) {
            draw_line(size, true, batch, origin, entry);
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
