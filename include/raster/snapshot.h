/*
 * A picture as it was at one moment, for a reader that takes many steps. Pixels are read from the
 * live surface, unless somebody has drawn there since and saved their square first.
 */
#pragma once

#include "raster/surface.h"

enum {
    /* A square of 32-bit pixels fills one page of memory. */
    SQUARE_SIDE = 32,
};

/* Set the first two, and zero the rest. */
struct snapshot {
    struct surface live;
    struct box needed; /* the reader shrinks it as it goes, which spares copies */
    /* Room for each square in turn, and a flag for each. NULL until a square is saved. */
    uint8_t *squares;
    bool *is_saved;
};

static inline size_t snapshot_square_bytes(const struct snapshot *snapshot)
{
    return (size_t)SQUARE_SIDE * SQUARE_SIDE * surface_pixel_size(&snapshot->live);
}

/* Of the square that holds this pixel. Squares go along the rows, from the top. */
static inline size_t snapshot_index(const struct snapshot *snapshot, int32_t x, int32_t y)
{
    size_t columns = (size_t)(snapshot->live.width + SQUARE_SIDE - 1) / SQUARE_SIDE;
    return (size_t)(y / SQUARE_SIDE) * columns + (size_t)(x / SQUARE_SIDE);
}

/* Saves the square whose top left is this pixel, from a surface like the live one. */
void snapshot_save(struct snapshot *snapshot, const struct surface *from, int32_t x, int32_t y);
/*
 * A surface that holds the snapshot's pixels from x0 to x1 of row y, where those are needed. It may
 * use `room`, which has four bytes for each pixel from 0 to x1.
 */
struct surface snapshot_row(const struct snapshot *snapshot, int32_t x0, int32_t x1, int32_t y,
                            uint8_t *room);
