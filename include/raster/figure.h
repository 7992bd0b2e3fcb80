/* Paints a union of pieces a band at a time, each pixel once, in memory for a few rows. */
#pragma once

#include "raster/nib.h"
#include "raster/painter.h"

struct outline {
    struct point anchor; /* pieces are measured from its nearest pixel */
    /* Adds at least those pieces of one part that meet the mask's window. */
    void (*trace)(const struct nib *nib, struct mask *mask, const void *parts, size_t index);
    void *parts; /* from malloc */
    size_t count;
    size_t painted; /* so many of the first parts are already on the surface */
};

/* Where a point is, as the pieces of a figure with this anchor are measured. */
struct vector figure_place(struct point anchor, struct point point);

/*
 * Takes over the outline's parts, and leaves in the painter a figure for all that lies in `bounds`.
 * False when memory runs out.
 */
bool figure_begin(struct painter *painter, struct outline outline, struct box bounds);
