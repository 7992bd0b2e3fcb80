#include "piece.h"

/* A side this near to level is level, so that no slope is infinite. */
#define LEVEL 1e-15

void piece_cut(struct piece *piece, struct vector through, struct vector inwards)
{
    if (fabs(inwards.x) > LEVEL)
        piece->sides[piece->side_count++] =
            (struct side){through, -inwards.y / inwards.x, inwards.x > 0};
    else if (inwards.y > 0)
        piece->bounds.y.low = greater(piece->bounds.y.low, through.y);
    else
        piece->bounds.y.high = lesser(piece->bounds.y.high, through.y);
}

static double side_at(struct side side, double y)
{
    return side.through.x + (y - side.through.y) * side.slope;
}

static double half_chord(double radius, double offset)
{
    return radius > fabs(offset) ? sqrt((radius - offset) * (radius + offset)) : 0;
}

static struct interval ring_at(const struct piece *piece, double y)
{
    double near = half_chord(piece->inner, y - piece->centre.y);
    double far = half_chord(piece->outer, y - piece->centre.y);
    if (piece->left_of_centre)
        return (struct interval){piece->centre.x - far, piece->centre.x - near};
    return (struct interval){piece->centre.x + near, piece->centre.x + far};
}

/* Every boundary only rises or only falls, so the first and last rows hold its extremes. */
struct interval piece_hull(const struct piece *piece, struct interval y)
{
    struct interval hull = piece->bounds.x;
    y = interval_intersect(y, piece->bounds.y);
    for (size_t i = 0; i < piece->side_count; i++) {
        struct side side = piece->sides[i];
        struct interval x = interval_between(side_at(side, y.low), side_at(side, y.high));
        if (side.is_left)
            hull.low = greater(hull.low, x.low);
        else
            hull.high = lesser(hull.high, x.high);
    }
    if (piece->outer <= 0)
        return hull;
    struct interval top = ring_at(piece, y.low);
    struct interval bottom = ring_at(piece, y.high);
    return interval_intersect(
        hull, (struct interval){lesser(top.low, bottom.low), greater(top.high, bottom.high)});
}

void piece_rows(const struct piece *piece, double y, double step, size_t count,
                struct interval *rows)
{
    for (size_t row = 0; row < count; row++) {
        /* The first sum is exact, so it does not matter which row was the first. */
        double at = (y + step * (int)row) + NUDGE_Y;
        struct interval x = piece->bounds.x;
        if (piece->outer > 0)
            x = interval_intersect(x, ring_at(piece, at));
        for (size_t i = 0; i < piece->side_count; i++) {
            if (piece->sides[i].is_left)
                x.low = greater(x.low, side_at(piece->sides[i], at));
            else
                x.high = lesser(x.high, side_at(piece->sides[i], at));
        }
        rows[row] = x;
    }
}
