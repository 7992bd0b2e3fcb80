/* A job that paints a box with pixels which something else makes, a tile at a time. */
#pragma once

#include "raster/job.h"

enum {
    TILE_WIDTH = 256,
    TILE_HEIGHT = 64,
};

struct tile_source {
    /* Does a short step of what must come before the first tile. False if none was left. */
    bool (*get_ready)(struct tile_source *source);
    /* Gives 0xaarrggbb, not premultiplied, in rows of TILE_WIDTH. */
    void (*make_tile)(struct tile_source *source, struct box tile, uint32_t *pixels);
    void (*destroy)(struct tile_source *source);
    size_t size; /* the bytes that it holds */
};

/* The job owns the source. NULL, with the source destroyed, when memory runs out. */
struct job *tile_job_create(struct tile_source *source, struct box box);
