/* Aliased strokes, one pixel wide. */
#pragma once

#include "raster/painter.h"
#include "raster/path.h"

/* False when memory runs out. */
bool thin_path(struct painter *painter, const struct path *path);

/* Visits the pixels of one solid segment, unclipped, from start to end. */
void thin_visit(enum algorithm algorithm, struct point from, struct point to,
                void (*visit)(void *data, int32_t x, int32_t y), void *data);
