/* A thin line's pixels, each with the values that its algorithm holds there. */
#pragma once

#include "raster/pen.h"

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

struct line_step {
    int32_t x, y;
    struct step_values values;
};

struct steps_query {
    enum algorithm algorithm;
    struct point from, to;
};

/*
 * Lists the pixels that thin_visit() does, and returns how many. `steps` has room for the pixels
 * of the line between the rounded ends, which are at most STEPS_LIMIT.
 */
size_t steps_list(struct steps_query query, struct line_step *steps);
