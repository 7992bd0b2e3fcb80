/* What is in a workspace. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "../stroke/coverage.h"
#include "raster/prepared.h"

enum {
    WORKSPACE_BITMAP_BYTES = 128 * 1024,
    WORKSPACE_BYTES = 640 * 1024,
    WORKSPACE_TILE_AREA = 8192,
};

struct workspace {
    /* Any draw may use these, and none finds anything of use there. A bitmap keeps to the start. */
    uint64_t words[WORKSPACE_BYTES / sizeof(uint64_t)];
    /* All clear between draws. The second is for the earlier segments of a trail. */
    struct cell grids[2][COVERAGE_CELLS(WORKSPACE_TILE_AREA)];
};

/* Clear memory at an address that suits vectors, with no page touched. NULL if there is none. */
void *aligned_calloc(size_t size);
/* Also takes NULL. */
void aligned_free(void *memory);
