/* The kernels that count the samples of antialiased pixels, compiled once for each level. */
#pragma once

#include "stroke_loops.h"

enum {
    /* So many pixels are listed at once. */
    PIXEL_GROUP = 8,
};

/* A pixel that one block covers in part. It stands in the cells' list until its place does. */
struct edge_pixel {
    uint16_t left;  /* its first sample */
    uint16_t block; /* in bytes from the first */
} __attribute__((may_alias));

/* Lists the columns from `column` up to `limit`. Returns the end of the list. */
VECTOR_INLINE uint32_t *list_columns(uint32_t *list, size_t index, int32_t column, int32_t limit)
{
    typedef uint32_t group __attribute__((vector_size(4 * PIXEL_GROUP)));
    group pixels =
        (group){0, 1, 2, 3, 4, 5, 6, 7} * SAMPLES_ACROSS +
        ((uint32_t)(index * sizeof(struct line_block)) << 16 | (uint32_t)column * SAMPLES_ACROSS);
    uint32_t *end = list + (limit - column);
    do {
        memcpy(list, &pixels, sizeof pixels);
        pixels += PIXEL_GROUP * SAMPLES_ACROSS;
    } while (__builtin_expect((list += PIXEL_GROUP) < end, 0));
    return end;
}

/* Extends the cells' list with edge pixels, and gives `wholes` as add_blocks() does. */
VECTOR_FUNCTION __attribute__((noinline)) size_t
list_edges(struct cells *cells, const struct block_list *list, struct span *wholes)
{
    const size_t count = list->count;
    const int32_t x = cells->x;
    uint32_t *end = cells->places + cells->count;
    size_t span_count = 0;
    int32_t columns[BLOCK_BATCH];
    int32_t limits[BLOCK_BATCH];
    for (size_t i = 0; i < count; i++) {
        limits[i] = (greatest_of(list->blocks[i].end) + SAMPLES_ACROSS - 1) / SAMPLES_ACROSS;
        columns[i] = min32(least_of(list->blocks[i].first) / SAMPLES_ACROSS, limits[i]);
    }
    for (size_t i = 0; cells->surface && i < count; i++)
        __builtin_prefetch(
            surface_address(cells->surface, x + columns[i], place_y(list->places[i])), 1);
    for (size_t i = 0; !wholes && i < count; i++)
        end = list_columns(end, i, columns[i], limits[i]);
    for (size_t i = 0; wholes && i < count; i++) {
        struct range whole = whole_pixels(&list->blocks[i]);
        wholes[span_count] =
            (struct span){place_y(list->places[i]), x + whole.first, x + whole.last};
        span_count += whole.first <= whole.last;
        int32_t gap = min32(whole.first, limits[i]);
        end = list_columns(end, i, columns[i], gap);
        end = list_columns(end, i, max32(gap, whole.last + 1), limits[i]);
    }
    cells->count = (size_t)(end - cells->places);
    return span_count;
}

VECTOR_INLINE const struct line_block *block_of(const struct block_list *list,
                                                const struct edge_pixel *pixel)
{
    return (const void *)((const char *)list->blocks + pixel->block);
}

VECTOR_FUNCTION size_t add_blocks(struct cells *cells, const struct block_list *list,
                                  struct span *wholes)
{
    uint32_t *place = cells->places + cells->count;
    const size_t span_count = list_edges(cells, list, wholes);
    struct cell *rows[BLOCK_BATCH];
    for (size_t i = 0; i < list->count; i++)
        rows[i] = cell_at(cells, list->places[i]);
    for (const uint32_t *end = cells->places + cells->count; place < end; place++) {
        const struct edge_pixel *pixel = (const void *)place;
        const struct line_block *block = block_of(list, pixel);
        const size_t index = pixel->block / sizeof *block;
        const uint32_t column = pixel->left / SAMPLES_ACROSS;
        const shorts left = shorts_all(pixel->left);
        shorts *lines = (shorts *)&rows[index][column];
        UNROLLED
        for (size_t part = 0; part < SHORT_VECTORS; part++)
            lines[part] |= shorts_bits_from(((const shorts *)block->first)[part], left) &
                           ~shorts_bits_from(((const shorts *)block->end)[part], left);
        *place = list->places[index] + column;
    }
    return span_count;
}

/* From index `first` on, turns counts of samples into shares, and drops the pixels that have none.
 */
VECTOR_INLINE void keep_covered(struct cells *cells, size_t first, float ink, float *shares)
{
    uint32_t *const places = cells->places;
    const size_t count = cells->count;
    size_t kept = first;
    for (size_t i = first; i < count; i += LANES) {
        floats share = floats_of((words)shares_from(shares, i, count)) * (ink / SAMPLES_IN_CELL);
        kept +=
            list_unless_zero(words_load(places + i), (words)share, places + kept, shares + kept);
    }
    cells->count = kept;
}

VECTOR_FUNCTION size_t count_blocks(struct cells *cells, const struct block_list *list,
                                    struct span *wholes, float ink, float *shares)
{
    uint32_t *const places = cells->places;
    const size_t first = cells->count;
    const size_t span_count = list_edges(cells, list, wholes);
    const size_t count = cells->count;
    words_store(places + count, (words){0});
    for (size_t i = first; i < count; i += LANES) {
        shorts widths[LANES * SHORT_VECTORS];
        UNROLLED
        for (size_t at = 0; at < ARRAY_LENGTH(widths); at++) {
            const struct edge_pixel *pixel = (const void *)&places[i + at / SHORT_VECTORS];
            const struct line_block *block = block_of(list, pixel);
            shorts left = shorts_all(pixel->left);
            shorts before = shorts_beyond(((const shorts *)block->first)[at % SHORT_VECTORS], left);
            shorts through = shorts_beyond(((const shorts *)block->end)[at % SHORT_VECTORS], left);
            widths[at] = shorts_beyond(shorts_lesser(through, shorts_all(SAMPLES_ACROSS)), before);
        }
        words pixels = words_load(places + i);
        /* One piece's blocks are for one row after another. */
        words_store(places + i, list->places[0] +
                                    ((pixels >> 16) / sizeof(struct line_block) << 16) +
                                    (pixels & UINT16_MAX) / SAMPLES_ACROSS);
        words_store(shares + i, sum_each(widths));
    }
    keep_covered(cells, first, ink, shares);
    return span_count;
}

VECTOR_FUNCTION void count_cells(struct cells *cells, float ink, float *shares)
{
    uint32_t *const places = cells->places;
    const size_t count = cells->count;
    const uint32_t corner = place_of(cells->x, cells->y);
    const uint32_t stride = (uint32_t)cells->stride;
    char *const grid = (char *)cells->grid;
    /* Lanes past the end repeat a cell, and find it clear. */
    words_store(places + count, (words){0} + places[0]);
    for (size_t i = 0; i < count; i += LANES) {
        words place = words_load(places + i) - corner;
        words_store(shares + i,
                    ((place >> 16) * stride + (place & UINT16_MAX)) * sizeof(struct cell));
    }
    for (size_t i = 0; i < count; i += LANES) {
        shorts counts[LANES * SHORT_VECTORS];
        UNROLLED
        for (size_t at = 0; at < ARRAY_LENGTH(counts); at++) {
            uint32_t offset;
            memcpy(&offset, &shares[i + at / SHORT_VECTORS], sizeof offset);
            shorts *lines = (shorts *)(void *)(grid + offset) + at % SHORT_VECTORS;
            counts[at] = shorts_bit_counts(*lines);
            *lines = (shorts){0};
        }
        words_store(shares + i, sum_each(counts));
    }
    keep_covered(cells, 0, ink, shares);
}
