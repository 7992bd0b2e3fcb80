/* What is in a workspace. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "../stroke/coverage.h"
#include "raster/prepared.h"

enum {
    WORKSPACE_BITMAP_BYTES = 128 * 1024,
    WORKSPACE_BYTES = 640 * 1024,
    /* Not a power of two, or the rows of a tile would all compete for a few sets of the cache. */
    WORKSPACE_TILE_AREA = 130 * 64,
};

struct workspace {
    /* Any draw may use these, and none finds anything of use there. A bitmap keeps to the start. */
    uint64_t words[WORKSPACE_BYTES / sizeof(uint64_t)];
    /* All clear between draws. The second is for the earlier segments of a trail. */
    struct cell grids[2][WORKSPACE_TILE_AREA];
};

/* Clear memory at an address that suits vectors, with no page touched. NULL if there is none. */
void *aligned_calloc(size_t size);
/* Also takes NULL. */
void aligned_free(void *memory);
