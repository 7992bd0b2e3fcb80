/* Draws the entries of a batch's bands, and finds where they lie. */
#include "batch.h"

#include "raster/scanout.h"
#include "raster/span.h"

enum {
    FETCHED_BYTES = 4 * CACHE_LINE,
    /* In a batch of more drawings, damage is found for each band, not for each entry. */
    FEW_DRAWINGS = 64,
    /* At this density, each cache line is drawn on about twice. */
    DENSE_PIXELS_PER_COST = 8,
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

/* The pixel at so many bytes from the surface's origin, as a box. */
static struct box pixel_at(const struct surface *surface, ptrdiff_t offset)
{
    struct memory_block memory = surface_block(surface, surface_bounds(surface));
    offset += surface->origin - memory.first;
    int32_t row = (int32_t)(offset / memory.pitch);
    int32_t column = (int32_t)(offset % memory.pitch) / (int32_t)surface_pixel_size(surface);
    int32_t x = surface_is_sideways(surface) ? row : column;
    int32_t y = surface_is_sideways(surface) ? column : row;
    x = surface->step_x < 0 ? surface->width - 1 - x : x;
    y = surface->step_y < 0 ? surface->height - 1 - y : y;
    return (struct box){x, y, x, y};
}

/* For an entry that is not a shape, or dashes. */
static struct box bounds_of_entry(const struct batch *batch, const struct entry *entry)
{
    const struct surface *surface = &batch->surfaces[0];
    const struct fast_line *line = &entry->line;
    ptrdiff_t last = entry->offset;
    if (entry->kind == ENTRY_BOX || entry->kind == ENTRY_XOR_BOX) {
        last += (entry->length - 1) * (ptrdiff_t)surface_pixel_size(surface) +
                (ptrdiff_t)(entry->rows - 1) * surface_pitch(surface);
    } else if (entry->kind != ENTRY_POINT) {
        int32_t steps = line->length - 1;
        last += (ptrdiff_t)steps * batch->steps.along[line->octant] +
                fast_rise(line, steps) * batch->steps.across[line->octant];
    }
    return box_enclosing(pixel_at(surface, entry->offset), pixel_at(surface, last));
}

/* A band's entries lie in runs, one to a bucket. Zeroed, this is before the first run. */
struct entry_run {
    const struct entry *first, *end;
    uint32_t bucket;
};

ALWAYS_INLINE bool next_run(const struct batch *batch, const struct band *band,
                            struct entry_run *run)
{
    if (run->first ? run->bucket == band->last_bucket : band->end == 0)
        return false;
    run->bucket = run->first ? batch->next_bucket[run->bucket] : band->first_bucket;
    run->first = &batch->entries[(size_t)run->bucket * BUCKET_ENTRIES];
    run->end =
        run->bucket == band->last_bucket ? &batch->entries[band->end] : run->first + BUCKET_ENTRIES;
    return true;
}

static void add_entries(struct damage *damage, const struct batch *batch, uint32_t index)
{
    for (struct entry_run run = {0}; next_run(batch, &batch->bands[index], &run);) {
        for (const struct entry *entry = run.first; entry < run.end; entry++) {
            if (entry->kind == ENTRY_SHAPE)
                damage_add(damage, box_intersect(prepared_bounds(batch->shapes + entry->offset),
                                                 bounds_of_band(batch, index)));
            else if (entry->kind != ENTRY_DASHES)
                damage_add(damage, bounds_of_entry(batch, entry));
        }
    }
}

struct damage batch_damage(const struct batch *batch)
{
    struct damage damage = {0};
    for (uint32_t index = 0; index < batch->band_count; index++) {
        if (batch->bands[index].end > 0 && batch->drawings > FEW_DRAWINGS)
            damage_add(&damage, box_intersect(batch->bounds, bounds_of_band(batch, index)));
        else
            add_entries(&damage, batch, index);
    }
    return damage;
}

/* One band of one surface. */
struct band_view {
    const struct batch *batch;
    const struct surface *surface;
    struct fast_target target;
    struct box bounds;
    struct workspace *workspace;
    uint32_t dashes; /* from the last ENTRY_DASHES */
};

ALWAYS_INLINE void draw_box(size_t size, const struct band_view *view, const struct entry *entry,
                            ptrdiff_t pitch)
{
    uint8_t *first = view->target.origin + entry->offset;
    if (entry->kind == ENTRY_BOX && entry->length * size >= WIDE_SPAN_BYTES)
        spans_store_wide(size, first, entry->length, entry->rows, pitch, entry->pixel);
    else if (entry->kind == ENTRY_BOX)
        spans_store(size, first, entry->length, entry->rows, pitch, entry->pixel);
    else
        spans_flip(size, first, entry->length, entry->rows, pitch, entry->pixel);
    if (view->target.scanout)
        scanout_copy(view->target.scanout, view->surface, bounds_of_entry(view->batch, entry));
}

ALWAYS_INLINE void draw_entries(size_t size, struct band_view *view, const struct entry *entry,
                                const struct entry *end)
{
    const struct batch *batch = view->batch;
    uint8_t *const origin = view->target.origin;
    uint8_t *const scanout = view->target.scanout;
    const ptrdiff_t pitch = surface_pitch(view->surface);
    for (; entry < end; entry++) {
        if (entry->kind == ENTRY_LINE || entry->kind == ENTRY_XOR_LINE) {
            entry += fast_draw(&view->target, entry->kind == ENTRY_XOR_LINE, &entry->line,
                               (const struct fast_line *)end) -
                     1;
        } else if (entry->kind == ENTRY_POINT) {
            pixel_store(origin + entry->offset, size, entry->pixel);
            if (scanout)
                scanout_store(scanout + entry->offset, size, entry->pixel);
        } else if (entry->kind == ENTRY_SHAPE) {
            fetch_ahead(batch, entry + 2 < end ? entry + 2 : entry);
            prepared_draw(batch->shapes + entry->offset, view->workspace, view->surface, scanout,
                          view->bounds);
        } else if (entry->kind == ENTRY_DASHES) {
            view->dashes = (uint32_t)entry->offset;
            if (entry + 4 < end && entry[4].kind == ENTRY_DASHES)
                __builtin_prefetch(batch->shapes + entry[4].offset / 8);
        } else if (entry->kind == ENTRY_DASHED_LINE) {
            fast_draw_dashed(&view->target, &entry->line, batch->shapes, view->dashes);
        } else {
            draw_box(size, view, entry, pitch);
        }
    }
}

static bool is_dense(const struct batch *batch)
{
    return batch->is_cached && batch->drawings > FEW_DRAWINGS &&
           (uint64_t)batch->cost * DENSE_PIXELS_PER_COST >= box_area(batch->bounds);
}

/*
 * Scattered stores miss the cache one by one, while loads in order stream a band in. They must be
 * real loads: a processor drops prefetches that come so fast.
 */
static void load_into_cache(const struct surface *surface, struct box box)
{
    struct memory_block block = surface_block(surface, box);
    size_t size = block.run_length * surface_pixel_size(surface);
    for (ptrdiff_t run = 0; run < (ptrdiff_t)block.runs; run++) {
        const volatile uint8_t *first = block.first + run * block.pitch;
#pragma GCC unroll 4
        for (size_t at = 0; at < size; at += CACHE_LINE)
            (void)first[at];
    }
}

static void draw_band(const void *data, uint32_t index, struct workspace *workspace)
{
    const struct batch *batch = data;
    for (size_t i = 0; i < batch->surface_count && batch->bands[index].end > 0; i++) {
        const struct surface *surface = &batch->surfaces[i];
        struct fast_target target = {surface->origin, i == 0 ? batch->scanout : NULL,
                                     surface_pixel_size(surface), &batch->steps};
        struct band_view view = {batch,     surface, target, bounds_of_band(batch, index),
                                 workspace, 0};
        if (is_dense(batch))
            load_into_cache(surface, box_intersect(batch->bounds, view.bounds));
        for (struct entry_run run = {0}; next_run(batch, &batch->bands[index], &run);)
            WITH_PIXEL_SIZE(target.pixel_size, draw_entries, &view, run.first, run.end);
        if (target.scanout)
            scanout_fence();
    }
}

struct shared_work batch_work(const struct batch *batch)
{
    return (struct shared_work){draw_band, batch, batch->band_count, batch->cost};
}
