/*
 * A stroke is the union of pieces. A piece is a box, cut by straight sides and perhaps by a quarter
 * of a ring, so each row meets it in one interval. That interval comes straight from the row's y,
 * never from the row before, which is why a clip cannot change it.
 */
#pragma once

#include <stddef.h>

#include "../vector.h"
#include "raster/geometry.h"

/*
 * Samples are taken this far right of and below their places: far more than any rounding error and
 * far less than 1/256. So all the samples on an edge fall on one side of it, by the top-left rule.
 */
#define NUDGE_X 1.3e-5
#define NUDGE_Y 1.7e-7

/* A side this near to level is level, so that no slope is infinite. */
#define LEVEL 1e-15

enum {
    /*
     * The most sides on a piece's left, and on its right. A piece has four sides at most, with one
     * or more on each hand.
     */
    SIDE_LIMIT = 3,
};

struct side {
    struct vector through;
    double slope; /* x for each y */
};

struct piece {
    struct extent bounds;
    /* Left and right. Those that are not used are infinitely far away. */
    struct side sides[SIDE_LIMIT][2];
    uint8_t side_counts[2];
    /* The ring, if `outer` is above 0. The bounds lie in one quadrant round its centre. */
    bool left_of_centre;
    struct vector centre;
    double inner, outer;
};

ALWAYS_INLINE void piece_init(struct piece *piece, struct extent bounds)
{
    piece->bounds = bounds;
    _Pragma("GCC unroll 3") for (size_t i = 0; i < SIDE_LIMIT; i++)
    {
        piece->sides[i][0] = (struct side){{-INFINITY, 0}, 0};
        piece->sides[i][1] = (struct side){{INFINITY, 0}, 0};
    }
    piece->side_counts[0] = piece->side_counts[1] = 0;
    piece->outer = 0;
}

/*
 * Keeps what lies from `through` towards `inwards`. Two pieces that are cut at one point, in
 * opposite directions, meet with no crack.
 */
ALWAYS_INLINE void piece_cut(struct piece *piece, struct vector through, struct vector inwards)
{
    size_t is_right = inwards.x < 0;
    if (fabs(inwards.x) > LEVEL)
        piece->sides[min32(piece->side_counts[is_right]++, SIDE_LIMIT - 1)][is_right] =
            (struct side){through, -inwards.y / inwards.x};
    else if (inwards.y > 0)
        piece->bounds.y.low = greater(piece->bounds.y.low, through.y);
    else
        piece->bounds.y.high = lesser(piece->bounds.y.high, through.y);
}

/* The piece on the line at y, if its bounds reach there. An empty line has low >= high. */
struct interval piece_at(const struct piece *piece, double y);
/* Holds the x of all the piece's points from row `y.low` to row `y.high`. */
struct interval piece_hull(const struct piece *piece, struct interval y);
/* Holds the y of all the piece's points from column `x.low` to column `x.high`. */
struct interval piece_heights(const struct piece *piece, struct interval x);
