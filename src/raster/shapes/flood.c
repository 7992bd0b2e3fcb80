/*
 * The flood spreads through a bitmap, 64 pixels at a time, and is painted when it is complete.
 * A word waits on the stack at most once, so all memory is allocated at the start, and the surface,
 * which may be slow to read, is read once and only near the area.
 */
#include "raster/fill.h"

#include <stdlib.h>

struct word_state {
    uint64_t open; /* the pixels that have the area's colour */
    bool is_read, is_waiting;
};

struct place {
    uint16_t column, y; /* the column counts words */
};

struct flood {
    const struct surface *surface;
    uint32_t color_bits, color;
    struct bitmap area;
    struct word_state *states;
    struct place *stack;
    size_t waiting;
    struct box bounds;
};

ALWAYS_INLINE uint64_t matching_pixels(size_t size, const struct flood *flood, int32_t x, int32_t y)
{
    const uint8_t *first = surface_address(flood->surface, x, y);
    uint64_t matches = 0;
    for (int32_t i = min32(WORD_BITS, flood->surface->width - x) - 1; i >= 0; i--) {
        uint32_t pixel = pixel_load(first + i * flood->surface->step_x, size);
        matches = matches << 1 | ((pixel & flood->color_bits) == flood->color);
    }
    return matches;
}

/* Grows the seeds both ways through `open`, doubling the stride each time. */
static uint64_t spread(uint64_t seeds, uint64_t open)
{
    uint64_t upwards = open;
    uint64_t downwards = open;
    for (unsigned stride = 1; stride < WORD_BITS; stride *= 2) {
        seeds |= (seeds << stride & upwards) | (seeds >> stride & downwards);
        upwards &= upwards << stride;
        downwards &= downwards >> stride;
    }
    return seeds;
}

static void offer(struct flood *flood, int32_t column, int32_t y, uint64_t seeds)
{
    int32_t x = column * WORD_BITS;
    if (seeds == 0 || !box_contains(flood->area.box, x, y))
        return;
    uint64_t *word = bitmap_word(&flood->area, x, y);
    struct word_state *state = &flood->states[word - flood->area.words];
    if (!state->is_read) {
        state->open =
            WITH_PIXEL_SIZE(surface_pixel_size(flood->surface), matching_pixels, flood, x, y);
        state->is_read = true;
        flood->bounds = box_union(flood->bounds, (struct box){x, y, x + WORD_BITS - 1, y});
    }
    seeds &= state->open & ~*word;
    if (seeds == 0)
        return;
    *word |= spread(seeds, state->open);
    if (!state->is_waiting)
        flood->stack[flood->waiting++] = (struct place){(uint16_t)column, (uint16_t)y};
    state->is_waiting = true;
}

static void find_area(struct flood *flood, int32_t x, int32_t y)
{
    offer(flood, x / WORD_BITS, y, bitmap_bit(&flood->area, x));
    while (flood->waiting > 0) {
        struct place at = flood->stack[--flood->waiting];
        const uint64_t *word = bitmap_row(&flood->area, at.y) + at.column;
        flood->states[word - flood->area.words].is_waiting = false;
        offer(flood, at.column, at.y - 1, *word);
        offer(flood, at.column, at.y + 1, *word);
        offer(flood, at.column - 1, at.y, *word << (WORD_BITS - 1));
        offer(flood, at.column + 1, at.y, *word >> (WORD_BITS - 1));
    }
}

static void paint_area(struct painter *painter, const struct flood *flood)
{
    struct box box = box_intersect(flood->bounds, painter->clip);
    for (int32_t y = box.y0; y <= box.y1; y++) {
        for (struct run run = run_before(box.x0);
             bitmap_next_run(&flood->area, y, box.x1, true, &run);)
            painter_span(painter, y, run.x0, run.x1);
    }
}

bool fill_flood(struct painter *painter, int32_t x, int32_t y)
{
    const struct surface *surface = &painter->canvas->surface;
    if (!box_contains(surface_bounds(surface), x, y))
        return true;
    struct flood flood = {.surface = surface, .bounds = BOX_EMPTY};
    flood.color_bits = pixel_pack(surface->format, color_from_rgb(0xffffff));
    flood.color = surface_get(surface, x, y) & flood.color_bits;
    if (!bitmap_init(&flood.area, surface_bounds(surface)))
        return false;

    size_t words = flood.area.row_words * (size_t)surface->height;
    flood.states = calloc(words, sizeof *flood.states);
    flood.stack = calloc(words, sizeof *flood.stack);
    bool allocated = flood.states && flood.stack;
    if (allocated) {
        find_area(&flood, x, y);
        paint_area(painter, &flood);
    }
    free(flood.stack);
    free(flood.states);
    bitmap_finish(&flood.area);
    return allocated;
}
