/* Sets up the walks of many thin lines at once, in vector registers. */
#pragma once

#include <stddef.h>

#include "raster/walk.h"

enum {
    WALK_BLOCK_SIZE = 32,
};

enum {
    OCTANT_LEFT = 1,
    OCTANT_UP = 2,
    OCTANT_STEEP = 4,
    OCTANTS = 8,
};

/* A surface's steps, and its bands of 1 << shift rows of memory. */
struct walk_grid {
    struct box clip;
    uint32_t step_x, step_y;
    bool is_sideways; /* rows of memory run down the picture */
    int32_t shift;
};

enum {
    ROUTE_CUT = -1,
    ROUTE_CLIP = -2,
};

/* A column for each value. The caller fills in the first four. */
struct walk_block {
    _Alignas(64) fixed x0[WALK_BLOCK_SIZE];
    fixed y0[WALK_BLOCK_SIZE], x1[WALK_BLOCK_SIZE], y1[WALK_BLOCK_SIZE];
    int32_t route[WALK_BLOCK_SIZE]; /* the line's only band, ROUTE_CUT or ROUTE_CLIP */
    /* These mean nothing for a line that needs clipping. `row` and `offset` are of its first pixel.
     */
    int32_t row[WALK_BLOCK_SIZE], major[WALK_BLOCK_SIZE], minor[WALK_BLOCK_SIZE],
        error[WALK_BLOCK_SIZE];
    uint32_t offset[WALK_BLOCK_SIZE], length[WALK_BLOCK_SIZE], octant[WALK_BLOCK_SIZE];
    uint32_t fraction[WALK_BLOCK_SIZE]; /* its first 32 places */
    uint64_t slope[WALK_BLOCK_SIZE];
};

/* For one line or more. Returns a box round them all. */
struct box walk_block_set_up(struct walk_block *block, size_t count, const struct walk_grid *grid);
