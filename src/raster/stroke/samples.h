/*
 * An aliased pixel has one sample, at its centre, and an antialiased one has 16 lines of 16.
 * A sample on an edge follows the top-left rule.
 */
#pragma once

#include "../paint/painter.h"
#include "piece.h"

enum {
    SAMPLES_ACROSS = 16,
    SAMPLES_IN_CELL = SAMPLES_ACROSS * SAMPLES_ACROSS,
    BLOCK_LINES = SAMPLES_ACROSS,
    BLOCK_BATCH = 64,
};

struct sample_grid {
    struct interval window; /* a tile's left and right edges, as pieces are measured */
    int32_t samples;        /* across a pixel; pixel p has them from p * samples, on both axes */
    int32_t left;           /* the tile's first sample */
};

/* The first sample at or after a place in the window. */
static inline int32_t sample_from(double place, int32_t samples)
{
    double exact = (place + 0.5) * samples - 0.5;
    int32_t truncated = (int32_t)exact;
    return truncated + (truncated < exact);
}

/* The pixels that an extent may touch, when it is measured from pixel (x, y). */
static inline struct box extent_pixels(struct extent extent, int32_t x, int32_t y)
{
    /* With this added, a conversion rounds down. No sample is within 1/32 of a pixel's edge. */
    const int32_t bias = 4 * COORDINATE_REACH;
    return (struct box){x + (int32_t)(extent.x.low + (bias + 0.5)) - bias,
                        y + (int32_t)(extent.y.low + (bias + 0.5)) - bias,
                        x + (int32_t)(extent.x.high + (bias + 0.5)) - bias,
                        y + (int32_t)(extent.y.high + (bias + 0.5)) - bias};
}

/* Each line has the samples from `first` up to `end`, counted from the tile's left. */
struct line_block {
    _Alignas(32) uint16_t first[BLOCK_LINES]; /* UINT16_MAX for an empty line */
    uint16_t end[BLOCK_LINES];                /* 0 for an empty line */
};

/* Blocks of antialiased pieces, each for one row of pixels. */
struct block_list {
    struct line_block blocks[BLOCK_BATCH];
    uint32_t places[BLOCK_BATCH + LIST_SLACK]; /* of the tile's first pixel on that row */
    size_t count;
};

/*
 * The pixels that a piece's block covers whole, which may be none. Each boundary of a piece only
 * rises or only falls, so a block's first and last lines are its narrowest on either hand.
 */
ALWAYS_INLINE struct range whole_pixels(const struct line_block *block)
{
    return (struct range){
        (max32(block->first[0], block->first[BLOCK_LINES - 1]) + SAMPLES_ACROSS - 1) /
            SAMPLES_ACROSS,
        min32(block->end[0], block->end[BLOCK_LINES - 1]) / SAMPLES_ACROSS - 1};
}

/* The samples of one pixel. */
struct cell {
    _Alignas(32) uint16_t lines[SAMPLES_ACROSS];
};

/* A union of samples over a tile. Work follows the cells that are used, not the tile's size. */
struct cells {
    struct cell *grid; /* clear, but for those in the list */
    int32_t x, y;      /* of the first */
    int32_t stride;
    uint32_t *places; /* the list, which may repeat itself */
    size_t count;
    /*
     * Pixels that a single piece covers whole, which need no cell. The bitmap is cleared on first
     * use.
     */
    struct bitmap full;
    bool may_use_full, uses_full;
    const struct surface *surface; /* whose pixels to fetch into the cache meanwhile, or NULL */
};

static inline struct cell *cell_at(const struct cells *cells, uint32_t place)
{
    return &cells->grid[(place_y(place) - cells->y) * cells->stride + (place_x(place) - cells->x)];
}

static inline bool cell_is_in_full(const struct cells *cells, uint32_t place)
{
    return cells->uses_full && bitmap_get(&cells->full, place_x(place), place_y(place));
}

static inline void cells_fill(struct cells *cells, int32_t y, int32_t x0, int32_t x1)
{
    if (!cells->uses_full)
        memset(cells->full.words, 0, bitmap_size(cells->full.box));
    cells->uses_full = true;
    bitmap_set_range(&cells->full, y, x0, x1);
}

static inline int32_t cell_count(const struct cell *cell)
{
    uint64_t words[4];
    memcpy(words, cell, sizeof words);
    /*
     * Many processors cannot count bits in one instruction, so fields of 2, 4 and 8 bits each sum
     * their halves.
     */
    uint64_t bytes = 0;
    for (size_t i = 0; i < ARRAY_LENGTH(words); i++) {
        uint64_t pairs = words[i] - (words[i] >> 1 & UINT64_MAX / 3);
        uint64_t fours = (pairs & UINT64_MAX / 5) + (pairs >> 2 & UINT64_MAX / 5);
        bytes += (fours + (fours >> 4)) & UINT64_MAX / 17;
    }
    uint64_t shorts = (bytes + (bytes >> 8)) & UINT64_MAX / 257;
    return (int32_t)(shorts * (UINT64_MAX / UINT16_MAX) >> 48);
}
