/*
 * A stroke is the union of pieces. A piece is a box, cut by straight sides and perhaps by a quarter
 * of a ring, so each row meets it in one interval. That interval comes straight from the row's y,
 * never from the row before, which is why a clip cannot change it.
 */
#pragma once

#include <stddef.h>

#include "../vector.h"

/*
 * Samples are taken this far right of and below their places: far more than any rounding error and
 * far less than 1/256. So those on an edge all fall on one side of it, by the top-left rule.
 */
#define NUDGE_X 1.3e-5
#define NUDGE_Y 1.7e-7

enum {
    SIDE_LIMIT = 4,
};

struct side {
    struct vector through;
    double slope; /* x for each y */
    bool is_left;
};

struct piece {
    struct extent bounds;
    struct side sides[SIDE_LIMIT];
    size_t side_count;
    /* The ring, if `outer` is above 0. The bounds lie in one quadrant round its centre. */
    struct vector centre;
    double inner, outer;
    bool left_of_centre;
};

/*
 * Keeps what lies from `through` towards `inwards`. Two pieces that are cut at one point, in
 * opposite directions, meet with no crack.
 */
void piece_cut(struct piece *piece, struct vector through, struct vector inwards);

/* Holds the x of all the piece's points from row `y.low` to row `y.high`. */
struct interval piece_hull(const struct piece *piece, struct interval y);
/* The piece on each of `count` rows, `step` apart, each nudged. An empty row has low >= high. */
void piece_rows(const struct piece *piece, double y, double step, size_t count,
                struct interval *rows);
