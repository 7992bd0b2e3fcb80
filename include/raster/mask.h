/*
 * The union of pieces over a band of rows. An aliased pixel has one sample, at its centre, and an
 * antialiased one has 16 by 16. A sample on an edge follows the top-left rule.
 */
#pragma once

#include "raster/bitmap.h"
#include "raster/piece.h"

enum {
    SAMPLES_ACROSS = 16,
};

/* The samples of one pixel. */
struct cell {
    uint16_t rows[SAMPLES_ACROSS];
};

struct mask {
    int32_t anchor_x, anchor_y; /* the pixel that pieces are measured from */
    int32_t samples;            /* across a pixel */
    struct box band;
    struct extent window; /* the band, as pieces are measured */
    struct run used;      /* the columns that hold anything */
    struct bitmap touched, full;
    struct cell *cells; /* meaningful where touched and not full */
    /* Columns known to be full on every row; they let a dense stroke skip most of its pieces. */
    struct bitmap solid;
    size_t pieces; /* added in this band */
};

/* The band is the top of `area`. False when memory runs out; finish the mask either way. */
bool mask_init(struct mask *mask, struct box area, struct point anchor, bool smooth);
void mask_finish(struct mask *mask);
/* Empties the mask and moves it down. False when it has passed the last row. */
bool mask_next_band(struct mask *mask, int32_t last_row);

/* False if nothing inside `extent` could change the mask. */
bool mask_wants(const struct mask *mask, struct extent extent);
void mask_add(struct mask *mask, const struct piece *piece);

/* From 0 to 1. */
float mask_coverage(const struct mask *mask, int32_t x, int32_t y);
