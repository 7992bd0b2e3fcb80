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

/* Holds every pixel of that line. */
static inline struct box walk_bounds(struct point from, struct point to)
{
    /* Where an end is rounded outwards, the line runs on by up to half a pixel. */
    int32_t margin = ((from.x | from.y | to.x | to.y) & (FIXED_ONE - 1)) != 0;
    return (struct box){
        fixed_round(min32(from.x, to.x)) - margin, fixed_round(min32(from.y, to.y)) - margin,
        fixed_round(max32(from.x, to.x)) + margin, fixed_round(max32(from.y, to.y)) + margin};
}
