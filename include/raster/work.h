/* The measure by which a stroke that would take hours is refused. */
#pragma once

#include "raster/shape.h"

#define WORK_LIMIT UINT64_C(2000000000)

/* How many rows of pixels the visible segments and dashes of a thick or antialiased polyline or
 * polygon cross in all, on a screen with these bounds; 0 for any other shape. An estimate, in a few
 * nanoseconds a point. */
uint64_t shape_work(const struct pen *pen, const struct shape *shape, struct box screen);
