/*
 * The line algorithms, from y = mx + b to two lines in one loop. Endpoints lie within
 * COORDINATE_REACH. A clip never changes which pixels an algorithm chooses, and no algorithm takes
 * longer than the clip is wide or high. The float algorithms may stray outside a long line's
 * bounds.
 */
#pragma once

#include "raster/line.h"
#include "raster/pen.h"

extern const char *const algorithm_names[ALGORITHM_COUNT];

/* The clip lies within the surface. Later lines cover earlier ones. `paired` pairs neighbours. */
void algorithm_draw(enum algorithm algorithm, const struct surface *surface, struct box clip,
                    const struct inked_line *lines, size_t count);

/* Visits the pixels that algorithm_draw lights, each once, from start to end. Any clip will do. */
void algorithm_visit(enum algorithm algorithm, struct box clip, struct line line,
                     void (*visit)(void *data, int32_t x, int32_t y), void *data);
