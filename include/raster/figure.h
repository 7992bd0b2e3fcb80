/* Paints a union of pieces a band at a time, each pixel once, in memory for a few rows. */
#pragma once

#include "raster/nib.h"
#include "raster/painter.h"

struct figure {
    struct point anchor; /* pieces are measured from its nearest pixel */
    const struct nib *nib;
    /* Adds at least the pieces that meet the mask's window. */
    void (*trace)(const struct nib *nib, struct mask *mask, const void *outline);
    const void *outline;
    const void *painted; /* NULL, or the part of the outline that is already on the surface */
};

/* Where a point is, as the pieces of a figure with this anchor are measured. */
struct vector figure_place(struct point anchor, struct point point);

/* The painter's clip is not empty. False, having drawn nothing, when memory runs out. */
bool figure_paint(struct painter *painter, const struct figure *figure);
