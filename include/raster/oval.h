/* Midpoint circles and ellipses. Their centres and radii are rounded to whole pixels. */
#pragma once

#include "raster/painter.h"
#include "raster/path.h"

/* A sweep of less than a turn needs equal radii. */
void oval_outline(struct painter *painter, struct point centre, const struct curve *curve,
                  struct sweep sweep);
void oval_fill(struct painter *painter, struct point centre, const struct curve *curve);
