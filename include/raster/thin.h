/* Aliased strokes, one pixel wide. */
#pragma once

#include "raster/painter.h"
#include "raster/path.h"

/* False when memory runs out. */
bool thin_path(struct painter *painter, const struct path *path);
