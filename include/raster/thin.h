/* The pixels of an aliased segment, one pixel wide, whose ends may have fractions. */
#pragma once

#include "raster/line.h"
#include "raster/pen.h"

/* A clip that cuts no line, even one that strays. */
#define THIN_UNCLIPPED                                                                \
    ((struct box){-2 * COORDINATE_REACH, -2 * COORDINATE_REACH, 2 * COORDINATE_REACH, \
                  2 * COORDINATE_REACH})

/* Visits the pixels of one solid segment, unclipped, from start to end. */
void thin_visit(enum algorithm algorithm, struct point from, struct point to,
                void (*visit)(void *data, int32_t x, int32_t y), void *data);

/* Otherwise the ends are rounded, and the algorithm draws the line between them. */
static inline bool thin_keeps_fractions(enum algorithm algorithm, struct point from,
                                        struct point to)
{
    return algorithm == ALGORITHM_FAST && !(point_is_whole(from) && point_is_whole(to));
}

static inline struct line thin_rounded(struct point from, struct point to)
{
    return (struct line){fixed_round(from.x), fixed_round(from.y), fixed_round(to.x),
                         fixed_round(to.y)};
}
