#include "batch.h"

enum {
    ENTRY_COST = 4,
    FETCH_DISTANCE = 1024,
};

_Static_assert(2 * BLOCK_SIZE <= BUCKET_ENTRIES, "a block needs at most one new bucket in a band");

void batch_start(struct batch *batch, const struct surface *surfaces, size_t count,
                 uint32_t cost_limit, bool is_cached)
{
    const struct surface *surface = &surfaces[0];
    memcpy(batch->surfaces, surfaces, count * sizeof *surfaces);
    batch->surface_count = count;
    batch->is_sideways = surface_is_sideways(surface);
    long pitch = surface_pitch(surface);
    int32_t last_row = (batch->is_sideways ? surface->width : surface->height) - 1;
    batch->shift = 0;
    while (pitch << (batch->shift + 1) <= BAND_BYTES || last_row >> batch->shift >= BAND_LIMIT)
        batch->shift++;
    batch->steps = octant_steps_of(surface);
    batch->band_count = (uint32_t)(last_row >> batch->shift) + 1;
    memset(batch->bands, 0, batch->band_count * sizeof *batch->bands);
    batch->bounds = BOX_EMPTY;
    batch->scanout = NULL;
    batch->is_cached = is_cached;
    batch->drawings = batch->cost = batch->buckets_used = batch->shape_bytes = 0;
    batch->cost_limit = cost_limit;
}

/* On x86-64 the builtin only fetches to read, unless the build is for one kind of processor. */
ALWAYS_INLINE void fetch_to_write(const char *address)
{
#ifdef __x86_64__
    __asm__("prefetchw %0" ::"m"(*address));
#else
    __builtin_prefetch(address, 1);
#endif
}

void batch_add_bucket(struct batch *batch, struct band *band)
{
    uint16_t bucket = (uint16_t)(BUCKET_LIMIT - ++batch->buckets_used);
    if (band->end == 0)
        band->first_bucket = bucket;
    else
        batch->next_bucket[band->last_bucket] = bucket;
    band->last_bucket = bucket;
    band->end = (uint32_t)bucket * BUCKET_ENTRIES;
    /*
     * A worker last read the bucket's lines, and the hardware cannot foresee which bucket is next.
     */
    for (size_t at = 0; at < BUCKET_ENTRIES * sizeof *batch->entries; at += CACHE_LINE)
        fetch_to_write((char *)&batch->entries[band->end] + at);
}

void batch_take_shape_bytes(struct batch *batch, uint32_t size)
{
    const uint32_t ahead = batch->shape_bytes + FETCH_DISTANCE;
    for (uint32_t at = 0; at < size && ahead + at < sizeof batch->shapes; at += CACHE_LINE)
        fetch_to_write(batch->shapes + ahead + at);
    batch->shape_bytes += size;
}

/* The box with y counting rows of memory. */
ALWAYS_INLINE struct box by_rows(const struct batch *batch, struct box box)
{
    return batch->is_sideways ? box_transposed(box) : box;
}

/* The surface's steps along and between rows of memory. */
struct row_steps {
    int32_t step, pitch, shift;
};

ALWAYS_INLINE struct row_steps steps_of(const struct batch *batch)
{
    const struct surface *surface = &batch->surfaces[0];
    return (struct row_steps){(int32_t)(batch->is_sideways ? surface->step_y : surface->step_x),
                              (int32_t)(batch->is_sideways ? surface->step_x : surface->step_y),
                              batch->shift};
}

/* An entry starts at its lowest address. Returns the cost. */
ALWAYS_INLINE uint32_t add_box(struct batch *batch, struct row_steps steps, struct box box,
                               uint8_t kind, uint32_t pixel)
{
    int32_t left = steps.step * (steps.step < 0 ? box.x1 : box.x0);
    uint16_t length = (uint16_t)(box.x1 - box.x0 + 1);
    for (int32_t top = box.y0, bottom; top <= box.y1; top = bottom + 1) {
        struct entry *entry = batch_new_entry(batch, top >> steps.shift);
        bottom = min32(box.y1, top | ((1 << steps.shift) - 1));
        entry->offset = left + steps.pitch * (steps.pitch < 0 ? bottom : top);
        entry->pixel = pixel;
        entry->rows = (uint32_t)(bottom - top + 1);
        entry->length = length;
        entry->kind = kind;
    }
    return (uint32_t)(box.y1 - box.y0 + 1) * (1 + (kind == ENTRY_BOX ? length / 8U : length / 2U));
}

void batch_add_boxes(struct batch *batch, struct box clip, bool flips, const struct list_box *boxes,
                     size_t count)
{
    const struct row_steps steps = steps_of(batch);
    const uint8_t kind = flips ? ENTRY_XOR_BOX : ENTRY_BOX;
    struct box bounds = batch->bounds;
    uint32_t cost = ENTRY_COST * (uint32_t)count;
    for (size_t i = 0; i < count; i++) {
        struct box box = box_intersect(boxes[i].box, clip);
        if (box_is_empty(box))
            continue;
        bounds = box_enclosing(bounds, box);
        cost += add_box(batch, steps, by_rows(batch, box), kind, boxes[i].pixel);
    }
    batch->bounds = bounds;
    batch->cost += cost;
    batch->drawings += (uint32_t)count;
}

void batch_add_points(struct batch *batch, struct box clip, const struct list_box *points,
                      size_t count)
{
    const struct row_steps steps = steps_of(batch);
    const bool is_sideways = batch->is_sideways;
    const struct box known = by_rows(batch, box_intersect(batch->bounds, clip));
    const uint32_t columns = (uint32_t)box_width(known);
    const uint32_t rows = (uint32_t)box_height(known);
    for (const struct list_box *point = points; point < points + count; point++) {
        int32_t column = is_sideways ? point->box.y0 : point->box.x0;
        int32_t row = is_sideways ? point->box.x0 : point->box.y0;
        /* Most lie where earlier ones already have. */
        if (__builtin_expect((uint32_t)column - (uint32_t)known.x0 >= columns ||
                                 (uint32_t)row - (uint32_t)known.y0 >= rows,
                             0)) {
            if (!box_contains(clip, point->box.x0, point->box.y0))
                continue;
            batch->bounds = box_enclosing(batch->bounds, point->box);
        }
        struct entry *entry = batch_new_entry(batch, row >> steps.shift);
        entry->offset = column * steps.step + row * steps.pitch;
        entry->pixel = point->pixel;
        entry->kind = ENTRY_POINT;
    }
    batch->cost += ENTRY_COST * (uint32_t)count;
    batch->drawings += (uint32_t)count;
}

bool batch_prepare_shape(struct batch *batch, const struct pen *pen, const struct shape *shape,
                         struct preparation *preparation)
{
    return shape_prepare(pen, shape, &batch->surfaces[0], batch->shapes + batch->shape_bytes,
                         preparation);
}

void batch_add_shape(struct batch *batch, const struct preparation *preparation)
{
    /* Preparing takes time even if nothing shows: text just off the screen renders its glyphs. */
    batch->cost += preparation->cost + ENTRY_COST;
    if (box_is_empty(preparation->bounds))
        return;
    struct box rows = by_rows(batch, preparation->bounds);
    for (int32_t band = rows.y0 >> batch->shift; band <= rows.y1 >> batch->shift; band++) {
        struct entry *entry = batch_new_entry(batch, band);
        entry->offset = (int32_t)batch->shape_bytes;
        entry->kind = ENTRY_SHAPE;
    }
    batch_take_shape_bytes(batch, preparation->size);
    batch->drawings++;
    batch->bounds = box_enclosing(batch->bounds, preparation->bounds);
}
