/*
 * Thin lines whose ends keep their fractions. At each pixel along its longer axis, a line lights
 * the pixel nearest the true line, a tie going towards the end. For whole ends that is the rule in
 * line.h.
 */
#pragma once

#include "raster/geometry.h"

/* Step i, from 0, lies i pixels along and floor((error + i * minor) / major) pixels across. */
struct walk {
    int32_t x, y;           /* of step 0 */
    int32_t sign_x, sign_y; /* 1 or -1 */
    bool steep;             /* y is the longer axis */
    int32_t major, minor;   /* the whole line's extents in 1/256 pixel, below 2^30 */
    int32_t error;          /* from 0 to below `major` */
    int32_t count;
};

/* Solves for the pixels inside `clip`, in constant time. False if there are none. */
bool walk_between(struct point from, struct point to, struct box clip, struct walk *walk);

/* The pixel that lies so far along the walk's longer axis, and so far across. */
static inline int32_t walk_x(const struct walk *walk, int32_t along, int32_t across)
{
    return walk->x + walk->sign_x * (walk->steep ? across : along);
}

static inline int32_t walk_y(const struct walk *walk, int32_t along, int32_t across)
{
    return walk->y + walk->sign_y * (walk->steep ? along : across);
}

/* Holds every pixel of that line. */
static inline struct box walk_bounds(struct point from, struct point to)
{
    /* Where an end is rounded outwards, the line runs on by up to half a pixel. */
    int32_t margin = ((from.x | from.y | to.x | to.y) & (FIXED_ONE - 1)) != 0;
    return (struct box){
        fixed_round(min32(from.x, to.x)) - margin, fixed_round(min32(from.y, to.y)) - margin,
        fixed_round(max32(from.x, to.x)) + margin, fixed_round(max32(from.y, to.y)) + margin};
}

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
