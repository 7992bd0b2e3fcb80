/* Cuts a box into strips of rows, from the top down. */
#pragma once

#include "raster/geometry.h"

struct strips {
    struct box rest;
    int32_t rows;
};

/* Each strip takes at most `limit` of the box's `total`, of cost or bytes, or is one row. */
static inline struct strips strips_of(struct box box, uint64_t total, uint64_t limit)
{
    int32_t height = box_height(box);
    return (struct strips){
        box, total <= limit ? height : max32(1, (int32_t)((uint64_t)height * limit / total))};
}

static inline bool strips_next(struct strips *strips, struct box *strip)
{
    if (box_is_empty(strips->rest))
        return false;
    *strip = strips->rest;
    strip->y1 = min32(strip->y1, strip->y0 + strips->rows - 1);
    strips->rest.y0 = strip->y1 + 1;
    return true;
}
