/* Takes the pieces of a stroke that meet one tile of pixels. */
#pragma once

#include "samples.h"

/* Where the pieces go. */
enum destination {
    TO_CELLS,   /* antialiased */
    TO_BITMAP,  /* aliased: the cells' `full` alone */
    TO_SURFACE, /* aliased, and no union is needed: the paint stores, or there is one piece */
    TO_LIST,    /* they are only kept */
};

enum {
    /* Its samples are numbered in 16 bits. */
    SMOOTH_TILE_WIDTH_LIMIT = 2048,
};

/* What a coverage borrows. Only an antialiased one needs the last three. */
struct coverage_memory {
    uint64_t *bits;    /* bitmap_size() of the tile, and one more row */
    struct cell *grid; /* one for each pixel, all clear; it leaves them so */
    uint32_t *places;  /* COVERAGE_PLACES() */
    float *shares;     /* as many */
};

/* For a tile of at most this area. */
#define COVERAGE_PLACES(area) (3 * (size_t)(area) + LIST_SLACK)

/* A piece, with the pixels that it may touch. */
struct listed_piece {
    struct box box;
    struct piece piece;
};

struct coverage {
    enum destination destination;
    int32_t anchor_x, anchor_y; /* the pixel that pieces are measured from */
    struct box tile;
    struct extent window; /* the tile, as pieces are measured */
    struct sample_grid grid;
    struct cells cells;
    float *shares;
    float ink;
    struct block_list pending; /* which has yet to reach the cells */
    bool is_one_piece;         /* so its samples are counted at once, with no cells */
    bool seeks_wholes;         /* pieces are wide enough to cover some pixels whole */
    /* Columns known to be full on every row; they let a dense stroke skip most of its pieces. */
    struct bitmap solid;
    bool has_solid;
    size_t pieces;                 /* added, or listed */
    uint64_t cost;                 /* of the work on this tile */
    const struct painter *painter; /* if not NULL, it paints whole pixels as they are found */
    struct listed_piece *list;     /* for TO_LIST; those past `list_room` are only counted */
    size_t list_room;
};

/* The caller then sets the painter, the list or the ink. TO_SURFACE and TO_LIST need no memory. */
void coverage_start(struct coverage *coverage, enum destination destination,
                    const struct coverage_memory *memory, struct box tile, struct point anchor);

/* True if nothing inside a box that meets the tile could change the coverage. */
static inline bool coverage_is_solid(const struct coverage *coverage, struct box box)
{
    int32_t last = min32(box.x1, coverage->tile.x1);
    return coverage->has_solid &&
           bitmap_find(&coverage->solid, 0, max32(box.x0, coverage->tile.x0), last, false) > last;
}

/* False if nothing inside `extent` could change the coverage. */
bool coverage_wants(const struct coverage *coverage, struct extent extent);
void coverage_add(struct coverage *coverage, const struct piece *piece);

/* Ends the tile, and works out what coverage_paint() paints. Faint ink may not use `full`. */
void coverage_finish(struct coverage *coverage, const struct paint *paint);
/*
 * As coverage_finish(), but keeps only what a trail's new segment adds to `painted`, the coverage
 * of its earlier segments. That is ended too. The new coverage's cells must not use `full`.
 */
void coverage_finish_beyond(struct coverage *coverage, struct coverage *painted,
                            const struct paint *paint);
/* The painter's clip holds the tile. */
void coverage_paint(const struct coverage *coverage, const struct painter *painter);
