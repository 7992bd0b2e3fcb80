/* The algorithm `fast`, which draws thin lines by default. src/raster/lines/fast.c derives it. */
#pragma once

#include "raster/line.h"

/*
 * A walk without division: step i lies floor(fraction + i * slope) across, in 64 binary places.
 *
 * The true value is a multiple of 1/major, and major < 2^30, so an estimate that is high by less
 * than 2^-30 has the same floor. The fraction starts 3 * 2^-32 high. That leaves room to cut it to
 * 32 places twice, and the slope to WALK_SLOPE_BITS, over the 2^14 steps that a surface can hold.
 */
struct walk_fractions {
    uint64_t slope, fraction;
};

enum {
    WALK_SLOPE_BITS = 48,
};

/* The first 52 binary places of a number from 0 to below 1, at the top of the result. */
ALWAYS_INLINE uint64_t binary_places(double fraction)
{
    union {
        double number;
        uint64_t bits;
    } above_one = {1 + fraction};
    return above_one.bits << 12;
}

ALWAYS_INLINE struct walk_fractions walk_fractions_of(int32_t major, int32_t minor, int32_t error)
{
    /* A diagonal's slope has to stay below 1. */
    double share = (1 - 0x1p-50) / major;
    return (struct walk_fractions){binary_places(minor * share),
                                   binary_places(error * share + 0x3p-32)};
}

/* Takes one step. It also goes across if the fraction carries: that is Bresenham's decision. */
ALWAYS_INLINE bool walk_fractions_step(struct walk_fractions *fractions)
{
    return __builtin_add_overflow(fractions->fraction, fractions->slope, &fractions->fraction);
}

enum {
    WALK_BLOCK_SIZE = 32,
};

enum {
    OCTANT_LEFT = 1,
    OCTANT_UP = 2,
    OCTANT_STEEP = 4,
    OCTANTS = 8,
};

/* A visible line or a part of one, ready to draw. */
struct fast_line {
    int32_t offset; /* bytes from the surface's origin to the first pixel */
    uint32_t pixel;
    uint32_t fraction; /* its first 32 places */
    uint16_t length;   /* in pixels; at least 1 */
    uint8_t tag;       /* the caller's own */
    uint8_t octant;
    uint64_t slope;
};

/* A surface's steps, and its bands of 1 << shift rows of memory. */
struct walk_grid {
    struct box clip;
    uint32_t step_x, step_y;
    bool is_sideways; /* rows of memory run down the picture */
    int32_t shift;
    uint8_t tag; /* for every line */
};

enum {
    ROUTE_CUT = -1,
    ROUTE_CLIP = -2,
};

/* The walks of many lines, set up at once in vectors. The caller fills in the first three columns.
 */
struct walk_block {
    _Alignas(64) struct point from[WALK_BLOCK_SIZE];
    struct point to[WALK_BLOCK_SIZE];
    uint32_t pixel[WALK_BLOCK_SIZE];
    int32_t route[WALK_BLOCK_SIZE]; /* the line's only band, ROUTE_CUT or ROUTE_CLIP */
    /* For ROUTE_CLIP, only a line's pixel, tag and octant are right. */
    int32_t row[WALK_BLOCK_SIZE]; /* of the first pixel */
    union {
        struct fast_line line;
        uint64_t words[3];
    } lines[WALK_BLOCK_SIZE];
    struct box bounds; /* round them all */
    uint32_t pixels;   /* in all that are not ROUTE_CLIP */
};

/* For one line or more. */
void walk_block_set_up(struct walk_block *block, size_t count, const struct walk_grid *grid);

/* For each octant, the bytes from one pixel to the next: along the longer axis, and across it. */
struct octant_steps {
    int32_t along[OCTANTS], across[OCTANTS];
};

struct octant_steps octant_steps_of(const struct surface *surface);

/* How far across the line has gone after so many steps. */
ALWAYS_INLINE ptrdiff_t fast_rise(const struct fast_line *line, ptrdiff_t steps)
{
    uint64_t slope = line->slope >> (64 - WALK_SLOPE_BITS);
    uint64_t fraction = (uint64_t)line->fraction << (WALK_SLOPE_BITS - 32);
    return (ptrdiff_t)((fraction + (uint64_t)steps * slope) >> WALK_SLOPE_BITS);
}

/* Where lines are drawn. */
struct fast_target {
    uint8_t *origin;
    uint8_t *scanout; /* NULL, or a card's page that takes each pixel too */
    size_t pixel_size;
    const struct octant_steps *steps;
};

/* Draws the first line and those after it with the same tag, up to `end`. Returns how many. */
size_t fast_draw(const struct fast_target *target, bool flips, const struct fast_line *lines,
                 const struct fast_line *end);
/* Lights those pixels whose bits are set, from bit `first`. Eight more bytes must be readable. */
void fast_draw_dashed(const struct fast_target *target, const struct fast_line *line,
                      const char *bits, uint32_t first);
