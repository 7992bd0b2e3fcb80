/*
 * The line algorithms, from y = mx + b to two lines in one loop. Endpoints lie within
 * COORDINATE_REACH. A clip never changes which pixels an algorithm chooses, and no algorithm takes
 * longer than the clip is wide or high. The float algorithms may stray outside a long line's
 * bounds.
 */
#pragma once

#include "raster/line.h"
#include "raster/pen.h"

static const char *const algorithm_names[ALGORITHM_COUNT] = {
    [ALGORITHM_SIMPLE] = "simple",     [ALGORITHM_IMPROVED] = "improved",
    [ALGORITHM_DDA] = "dda",           [ALGORITHM_BRESENHAM] = "bresenham",
    [ALGORITHM_MIDPOINT] = "midpoint", [ALGORITHM_FAST] = "fast",
    [ALGORITHM_TWOSTEP] = "twostep",   [ALGORITHM_SPARSE] = "sparse",
    [ALGORITHM_PACKED] = "packed",     [ALGORITHM_PAIRED] = "paired",
    [ALGORITHM_POINTER] = "pointer",
};

/*
 * The clip lies within the surface. Later lines cover earlier ones, and `paired` pairs neighbours.
 * `fast` needs a batch, so here it only gives its pixels, by the loop of `bresenham`.
 */
void algorithm_draw(enum algorithm algorithm, const struct surface *surface, struct box clip,
                    const struct inked_line *lines, size_t count);

/* How many pixels that lights, unclipped. */
static inline int32_t algorithm_pixel_count(enum algorithm algorithm, struct line line)
{
    if (algorithm == ALGORITHM_SIMPLE)
        return abs(line.x1 - line.x0) + 1;
    return algorithm == ALGORITHM_SPARSE ? (line_pixel_count(line) + 1) / 2
                                         : line_pixel_count(line);
}

enum {
    STEP_VALUE_LIMIT = 3,
    /* Up to so many pixels, the fraction that `fast` keeps gives the exact decision value. */
    STEPS_LIMIT = 65536,
};

struct step_value {
    enum {
        VALUE_NONE, /* and none after it */
        VALUE_EXACT,
        VALUE_FLOAT, /* worked out in single precision */
        VALUE_WORD,
    } kind;
    union {
        double number;
        uint64_t word;
    };
};

struct step_values {
    struct step_value list[STEP_VALUE_LIMIT];
};

/* A pixel, with the values that its algorithm holds there. */
struct line_step {
    int32_t x, y;
    struct step_values values;
};

struct steps_query {
    enum algorithm algorithm;
    struct point from, to;
    bool is_trace; /* the reply has only the pixels */
};

/*
 * Lists a line's pixels from start to end, unclipped, and returns how many. `steps` has room for
 * the pixels of the line between the rounded ends, which are at most STEPS_LIMIT.
 */
size_t steps_list(struct steps_query query, struct line_step *steps);
