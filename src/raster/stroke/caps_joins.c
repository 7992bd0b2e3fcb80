#include "caps_joins.h"

/* The longest miter, in widths. The first is cairo's and PostScript's; the second keeps corners. */
#define MITER_LIMIT 10.0
#define HAIRLINE_MITER_LIMIT 1.5

struct stroke_style stroke_style_of(const struct pen *pen)
{
    double half = max32(pen->width, FIXED_ONE) / (2.0 * FIXED_ONE);
    bool is_hairline = pen->width <= FIXED_ONE;
    double longest = pen->join == JOIN_MITER && !is_hairline ? MITER_LIMIT : HAIRLINE_MITER_LIMIT;
    return (struct stroke_style){.half = half,
                                 .reach = half * (pen->cap == CAP_SQUARE ? M_SQRT2 : 1) + 1,
                                 .margin = (int32_t)(half * longest + 1.1),
                                 .cap = pen->cap,
                                 .join = pen->join,
                                 .dash = pen->dash,
                                 .is_hairline = is_hairline,
                                 .overrun =
                                     is_hairline && pen->cap == CAP_BUTT ? DISTANCE_ONE / 2 : 0};
}

void add_bar(const struct stroke_style *style, struct coverage *coverage, const struct vector *from,
             const struct vector *to, const struct vector *direction)
{
    struct vector right = vector_clockwise(*direction);
    struct piece piece;
    piece_init(&piece, extent_between(*from, *to));
    piece.bounds.x = interval_grown(piece.bounds.x, fabs(right.x) * style->half);
    piece.bounds.y = interval_grown(piece.bounds.y, fabs(right.y) * style->half);
    piece_cut(&piece, *from, *direction);
    piece_cut(&piece, *to, vector_reversed(*direction));
    piece_cut(&piece, vector_step(*from, right, -style->half), right);
    piece_cut(&piece, vector_step(*from, right, style->half), vector_reversed(right));
    coverage_add(coverage, &piece);
}

/* What lies clockwise from one direction to another, between two radii. */
ALWAYS_INLINE void start_wedge(struct piece *piece, struct vector centre, struct interval radii,
                               struct vector from, struct vector to)
{
    struct extent inner =
        extent_between(vector_step(centre, from, radii.low), vector_step(centre, to, radii.low));
    struct extent outer =
        extent_between(vector_step(centre, from, radii.high), vector_step(centre, to, radii.high));
    piece_init(piece, extent_union(inner, outer));
    piece_cut(piece, centre, vector_clockwise(from));
    piece_cut(piece, centre, vector_anticlockwise(to));
}

/* Clockwise from three o'clock; each quadrant holds the axis that it starts on. */
static int quadrant_of(struct vector direction)
{
    if (direction.x > 0 && direction.y >= 0)
        return 0;
    if (direction.y > 0)
        return 1;
    return direction.x < 0 ? 2 : 3;
}

static void add_sector(struct coverage *coverage, struct vector centre, struct interval radii,
                       struct vector from, struct vector to)
{
    static const struct vector quadrant_ends[] = {{0, 1}, {-1, 0}, {0, -1}, {1, 0}};
    int first = quadrant_of(from);
    int more = (quadrant_of(to) - first) & 3;
    /* Rounding has put `to` a hair before `from`. */
    if (more == 3 && vector_dot(from, to) > 0.5)
        return;
    for (int i = 0; i <= more; i++) {
        int quadrant = (first + i) & 3;
        struct vector end = i < more ? quadrant_ends[quadrant] : to;
        struct piece piece;
        start_wedge(&piece, centre, radii, from, end);
        piece.centre = centre;
        piece.inner = radii.low;
        piece.outer = radii.high;
        piece.left_of_centre = quadrant == 1 || quadrant == 2;
        coverage_add(coverage, &piece);
        from = end;
    }
}

void add_bend(const struct stroke_style *style, struct coverage *coverage, struct vector centre,
              double radius, struct vector from, struct vector to)
{
    add_sector(coverage, centre,
               (struct interval){greater(radius - style->half, 0), radius + style->half}, from, to);
    /* A pen that reaches past the centre also sweeps the far side. */
    if (style->half > radius)
        add_sector(coverage, centre, (struct interval){0, style->half - radius},
                   vector_reversed(from), vector_reversed(to));
}

void add_cap(const struct stroke_style *style, struct coverage *coverage, struct vector at,
             struct vector outwards)
{
    struct vector end = vector_step(at, outwards, style->half);
    if (style->cap == CAP_SQUARE)
        add_bar(style, coverage, &at, &end, &outwards);
    else if (style->cap == CAP_ROUND)
        add_sector(coverage, at, (struct interval){0, style->half}, vector_anticlockwise(outwards),
                   vector_clockwise(outwards));
}

void add_dot(const struct stroke_style *style, struct coverage *coverage, struct vector at)
{
    struct stroke_style capped = *style;
    capped.cap = style->cap == CAP_ROUND ? CAP_ROUND : CAP_SQUARE;
    add_cap(&capped, coverage, at, (struct vector){1, 0});
    add_cap(&capped, coverage, at, (struct vector){-1, 0});
}

/* A miter is sqrt(2 / (1 + cosine)) widths long, for the cosine of the turn. */
static enum join join_for(const struct stroke_style *style, double cosine)
{
    double limit = style->is_hairline ? HAIRLINE_MITER_LIMIT : MITER_LIMIT;
    if (style->join != JOIN_MITER || limit * limit * (1 + cosine) >= 2)
        return style->join;
    return style->is_hairline ? JOIN_ROUND : JOIN_BEVEL;
}

double join_reach_of(const struct stroke_style *style, struct vector before, struct vector after)
{
    double cosine = vector_dot(before, after);
    return style->half * (join_for(style, cosine) == JOIN_MITER ? sqrt(2 / (1 + cosine)) : 1) + 1;
}

void add_join(const struct stroke_style *style, struct coverage *coverage, const struct vector *at,
              const struct vector *before, const struct vector *after)
{
    /* The gap on the outside of the turn lies clockwise from `from` to `to`. */
    bool turns_right = vector_dot(vector_clockwise(*before), *after) >= 0;
    /* Chosen by index, as a branch would be a guess. */
    const struct vector edges[] = {vector_clockwise(*after), vector_clockwise(*before),
                                   vector_anticlockwise(*before), vector_anticlockwise(*after)};
    struct vector from = edges[turns_right ? 2 : 0];
    struct vector to = edges[turns_right ? 3 : 1];
    struct vector middle = vector_step(from, to, 1);
    struct interval radii = {0, style->half};
    double cosine = vector_dot(*before, *after);
    enum join join = join_for(style, cosine);
    if (join == JOIN_ROUND) {
        add_sector(coverage, *at, radii, from, to);
        return;
    }

    struct piece piece;
    start_wedge(&piece, *at, radii, from, to);
    if (join == JOIN_MITER) {
        struct vector tip = vector_step(*at, middle, style->half / (1 + cosine));
        piece.bounds = extent_union(piece.bounds, extent_between(tip, tip));
        piece_cut(&piece, tip, vector_reversed(from));
        piece_cut(&piece, tip, vector_reversed(to));
    } else if (vector_dot(middle, middle) > 1e-18) {
        piece_cut(&piece, vector_step(*at, from, style->half), vector_reversed(middle));
    } else {
        return;
    }
    coverage_add(coverage, &piece);
}
