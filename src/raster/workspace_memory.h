/* What is in a workspace. */
#pragma once

#include <stdint.h>

#include "raster/workspace.h"

enum {
    WORKSPACE_BITMAP_BYTES = 128 * 1024,
    WORKSPACE_BYTES = 640 * 1024,
};

struct workspace {
    /* Any draw may use these, and none finds anything of use there. A bitmap keeps to the start. */
    uint64_t words[WORKSPACE_BYTES / sizeof(uint64_t)];
};
