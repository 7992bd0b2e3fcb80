/* Strokes that are thick or antialiased. Each returns false, having drawn nothing, without memory.
 */
#pragma once

#include "raster/painter.h"
#include "raster/path.h"

/* A path of no length is a dot. */
bool stroke_path(struct painter *painter, const struct path *path);
/* A whole turn is a circle. */
bool stroke_arc(struct painter *painter, struct point centre, fixed radius, struct sweep sweep);
bool stroke_ellipse(struct painter *painter, struct point centre, const struct curve *curve);
