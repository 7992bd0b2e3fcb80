/*
 * The union of pieces over a tile of pixels. An aliased pixel has one sample, at its centre, and an
 * antialiased one has 16 by 16. A sample on an edge follows the top-left rule.
 */
#pragma once

#include "../bitmap.h"
#include "piece.h"

enum {
    SAMPLES_ACROSS = 16,
    SMOOTH_TILE_ROWS = 16,
    SHARP_TILE_ROWS = 32,
};

/* The samples of one pixel. */
struct cell {
    uint16_t rows[SAMPLES_ACROSS];
};

struct coverage {
    int32_t anchor_x, anchor_y; /* the pixel that pieces are measured from */
    int32_t samples;            /* across a pixel */
    struct box tile;
    struct extent window; /* the tile, as pieces are measured */
    struct range used;    /* the columns that hold anything */
    struct bitmap touched, full;
    struct cell *cells; /* meaningful where touched and not full */
    /* Columns known to be full on every row; they let a dense stroke skip most of its pieces. */
    struct bitmap solid;
    size_t pieces; /* added in this tile */
    uint64_t cost; /* of the work on this tile */
};

/* The bytes that tiles of up to this width need, a multiple of 8. */
size_t coverage_size(int32_t width, bool smooth);
/* Starts an empty tile, of at most coverage_rows() rows, in memory that it borrows. */
void coverage_start(struct coverage *coverage, uint64_t *memory, struct box tile,
                    struct point anchor, bool smooth);

static inline int32_t coverage_rows(bool smooth)
{
    return smooth ? SMOOTH_TILE_ROWS : SHARP_TILE_ROWS;
}

/* False if nothing inside `extent` could change the coverage. */
bool coverage_wants(const struct coverage *coverage, struct extent extent);
void coverage_add(struct coverage *coverage, const struct piece *piece);

/* From 0 to 1. */
float coverage_at(const struct coverage *coverage, int32_t x, int32_t y);
