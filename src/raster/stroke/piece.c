#include "piece.h"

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
    for (size_t i = 0; i < SIDE_LIMIT; i++) {
        struct side left = piece->sides[i][0];
        struct side right = piece->sides[i][1];
        hull.low = greater(hull.low, lesser(side_at(left, y.low), side_at(left, y.high)));
        hull.high = lesser(hull.high, greater(side_at(right, y.low), side_at(right, y.high)));
    }
    if (piece->outer <= 0)
        return hull;
    struct interval top = ring_at(piece, y.low);
    struct interval bottom = ring_at(piece, y.high);
    return interval_intersect(
        hull, (struct interval){lesser(top.low, bottom.low), greater(top.high, bottom.high)});
}

struct interval piece_at(const struct piece *piece, double y)
{
    struct interval x = piece->bounds.x;
    if (piece->outer > 0)
        x = interval_intersect(x, ring_at(piece, y));
    for (size_t i = 0; i < piece->side_counts[0]; i++)
        x.low = greater(x.low, side_at(piece->sides[i][0], y));
    for (size_t i = 0; i < piece->side_counts[1]; i++)
        x.high = lesser(x.high, side_at(piece->sides[i][1], y));
    return x;
}

static struct interval ring_heights(const struct piece *piece, struct interval x)
{
    struct interval across = {x.low - piece->centre.x, x.high - piece->centre.x};
    if (piece->left_of_centre)
        across = (struct interval){-across.high, -across.low};
    double near = half_chord(piece->inner, across.high);
    double far = half_chord(piece->outer, greater(across.low, 0));
    if (piece->bounds.y.low + piece->bounds.y.high < 2 * piece->centre.y)
        return (struct interval){piece->centre.y - far, piece->centre.y - near};
    return (struct interval){piece->centre.y + near, piece->centre.y + far};
}

/* The margins are far more than any rounding error or nudge. */
struct interval piece_heights(const struct piece *piece, struct interval x)
{
    const double margin = 1.0 / 64;
    x = interval_grown(x, margin);
    struct interval y = piece->outer > 0 ? ring_heights(piece, x) : piece->bounds.y;
    for (size_t is_right = 0; is_right < 2; is_right++) {
        for (size_t i = 0; i < piece->side_counts[is_right]; i++) {
            struct side side = piece->sides[i][is_right];
            if (side.slope == 0)
                continue;
            double leaves =
                side.through.y + ((is_right ? x.low : x.high) - side.through.x) / side.slope;
            if ((side.slope < 0) == is_right)
                y.high = lesser(y.high, leaves);
            else
                y.low = greater(y.low, leaves);
        }
    }
    return interval_grown(y, margin);
}
