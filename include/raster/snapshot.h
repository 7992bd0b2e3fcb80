/*
 * A picture as it was at one moment, for a reader that takes many steps. Rows are read from the
 * live surface, unless somebody has drawn there since and saved them first.
 */
#pragma once

#include "raster/surface.h"

enum {
    /* Rows are saved so many at a time. */
    SNAPSHOT_STRIP_ROWS = 32,
};

struct snapshot {
    struct surface live, saved;
    struct box needed; /* the reader shrinks it as it goes, which spares copies */
    bool is_saved[SURFACE_SIDE_LIMIT / SNAPSHOT_STRIP_ROWS];
};

/* The surface that holds row y. */
static inline const struct surface *snapshot_row(const struct snapshot *snapshot, int32_t y)
{
    return snapshot->is_saved[y / SNAPSHOT_STRIP_ROWS] ? &snapshot->saved : &snapshot->live;
}
