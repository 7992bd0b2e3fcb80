/* Areas with any outline. Both return false, having drawn nothing, when memory runs out. */
#pragma once

#include "raster/painter.h"

/* The pixels whose centres are inside, by even-odd and the top-left rule. */
bool fill_polygon(struct painter *painter, const struct point *points, size_t count);

/* The area is found on the whole surface; the clip only limits what is painted. */
bool fill_flood(struct painter *painter, int32_t x, int32_t y);
