/* The cursor's shape. */
#pragma once

#include "raster/surface.h"

enum {
    ARROW_SIDE = 16,
};

/* Paints it white and black with its tip at (x, y), inside the surface only. */
void arrow_paint(const struct surface *surface, int32_t x, int32_t y);
