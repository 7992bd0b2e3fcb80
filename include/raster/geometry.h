/* Points and boxes. Whole coordinates are pixel centres, with (0, 0) at the top left. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define ARRAY_LENGTH(array) (sizeof(array) / sizeof((array)[0]))
#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* A coordinate or length in 1/256 pixel. */
typedef int32_t fixed;

enum {
    FIXED_SHIFT = 8,
    FIXED_ONE = 1 << FIXED_SHIFT,
    /* The most that a user may write, in pixels. */
    COORDINATE_LIMIT = 1000000,
    /* The most that the rasteriser is given: a coordinate plus an origin. */
    COORDINATE_REACH = 2 * COORDINATE_LIMIT,
};

struct point {
    fixed x, y;
};

/* Whole pixels, both corners included. Empty when x0 > x1 or y0 > y1. */
struct box {
    int32_t x0, y0, x1, y1;
};

#define BOX_EMPTY ((struct box){INT32_MAX, INT32_MAX, INT32_MIN, INT32_MIN})
#define BOX_EVERYWHERE ((struct box){INT32_MIN, INT32_MIN, INT32_MAX, INT32_MAX})

static inline int32_t min32(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

static inline int32_t max32(int32_t a, int32_t b)
{
    return a > b ? a : b;
}

/* For a positive divisor. C's own division rounds towards zero. */
static inline int64_t floor_div(int64_t dividend, int64_t divisor)
{
    return dividend / divisor - (dividend % divisor < 0);
}

static inline int64_t ceil_div(int64_t dividend, int64_t divisor)
{
    return -floor_div(-dividend, divisor);
}

/* The nearest pixel; a half goes up, so that moving by whole pixels changes nothing. */
static inline int32_t fixed_round(fixed value)
{
    return (value + FIXED_ONE / 2) >> FIXED_SHIFT;
}

static inline bool point_equals(struct point a, struct point b)
{
    return memcmp(&a, &b, sizeof a) == 0;
}

static inline bool point_is_whole(struct point point)
{
    return ((point.x | point.y) & (FIXED_ONE - 1)) == 0;
}

static inline bool box_is_empty(struct box box)
{
    return box.x0 > box.x1 || box.y0 > box.y1;
}

static inline bool box_equals(struct box a, struct box b)
{
    return a.x0 == b.x0 && a.y0 == b.y0 && a.x1 == b.x1 && a.y1 == b.y1;
}

static inline bool box_contains(struct box box, int32_t x, int32_t y)
{
    return x >= box.x0 && x <= box.x1 && y >= box.y0 && y <= box.y1;
}

/* These three take a box that is on a surface, or empty. */
static inline int32_t box_width(struct box box)
{
    return box_is_empty(box) ? 0 : box.x1 - box.x0 + 1;
}

static inline int32_t box_height(struct box box)
{
    return box_is_empty(box) ? 0 : box.y1 - box.y0 + 1;
}

static inline uint64_t box_area(struct box box)
{
    return (uint64_t)box_width(box) * (uint64_t)box_height(box);
}

/* The box with these opposite corners, in any order. */
static inline struct box box_between(int32_t x0, int32_t y0, int32_t x1, int32_t y1)
{
    return (struct box){min32(x0, x1), min32(y0, y1), max32(x0, x1), max32(y0, y1)};
}

static inline struct box box_grown(struct box box, int32_t margin)
{
    return (struct box){box.x0 - margin, box.y0 - margin, box.x1 + margin, box.y1 + margin};
}

static inline struct box box_transposed(struct box box)
{
    return (struct box){box.y0, box.x0, box.y1, box.x1};
}

static inline struct box box_intersect(struct box a, struct box b)
{
    return (struct box){max32(a.x0, b.x0), max32(a.y0, b.y0), min32(a.x1, b.x1), min32(a.y1, b.y1)};
}

/* box_union() with no branch, for boxes that are BOX_EMPTY or not empty. */
static inline struct box box_enclosing(struct box a, struct box b)
{
    return (struct box){min32(a.x0, b.x0), min32(a.y0, b.y0), max32(a.x1, b.x1), max32(a.y1, b.y1)};
}

static inline struct box box_union(struct box a, struct box b)
{
    if (box_is_empty(a) || box_is_empty(b))
        return box_is_empty(a) ? b : a;
    return box_enclosing(a, b);
}
