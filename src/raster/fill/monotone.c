/* Fills a polygon that meets each row of memory in one span, as a triangle or a convex one does. */
#include "../shape/primitive.h"

#include "../paint/painter.h"
#include "edge.h"

enum {
    MOST_POINTS = 4096,
};

struct monotone {
    struct prepared prepared;
    bool is_transposed;
    size_t count;
    struct point points[]; /* and the first again */
};

/* Edges that run down make one side of each row, and those that run up make the other. */
static void find_sides(const struct monotone *self, struct box strip,
                       int32_t sides[2][SPAN_BATCH_SIZE])
{
    for (size_t i = 0; i < self->count; i++) {
        bool runs_up = self->points[i + 1].y < self->points[i].y;
        struct point top = self->points[i + runs_up];
        struct point bottom = self->points[i + !runs_up];
        struct range rows = edge_rows(top, bottom, strip);
        if (rows.first > rows.last)
            continue;
        struct edge edge = edge_at(top, bottom, rows.first, self->is_transposed);
        for (int32_t y = rows.first; y <= rows.last; y++) {
            sides[runs_up][y - strip.y0] = (int32_t)edge.x;
            edge_advance(&edge);
        }
    }
}

static void draw(const struct prepared *prepared, const struct painter *given,
                 struct workspace *workspace)
{
    const struct monotone *self = (const void *)prepared;
    const struct painter painter = self->is_transposed ? painter_transposed(given) : *given;
    struct box strip = painter.clip;
    (void)workspace;
    for (; strip.y0 <= painter.clip.y1; strip.y0 += SPAN_BATCH_SIZE) {
        int32_t sides[2][SPAN_BATCH_SIZE];
        struct span spans[SPAN_BATCH_SIZE];
        size_t count = 0;
        strip.y1 = min32(painter.clip.y1, strip.y0 + SPAN_BATCH_SIZE - 1);
        /* The bounds may have a row more at each end than the edges have. */
        sides[0][0] = sides[1][0] = 0;
        sides[0][strip.y1 - strip.y0] = sides[1][strip.y1 - strip.y0] = 0;
        find_sides(self, strip, sides);
        for (int32_t row = 0; row <= strip.y1 - strip.y0; row++) {
            struct span span = {strip.y0 + row,
                                max32(min32(sides[0][row], sides[1][row]), strip.x0),
                                min32(max32(sides[0][row], sides[1][row]) - 1, strip.x1)};
            spans[count] = span;
            count += span.x0 <= span.x1;
        }
        painter_spans(&painter, spans, count);
    }
}

/* Whether the polygon has just one top and one bottom. */
static bool is_monotone(const struct point *points, size_t count)
{
    size_t turns = 0;
    int last = 0;
    for (size_t i = 0; i < count; i++) {
        int direction = (points[i + 1].y > points[i].y) - (points[i + 1].y < points[i].y);
        turns += direction * last < 0;
        last = direction ? direction : last;
    }
    /* A turn at the first point is missed, but turns come in pairs, so the test still holds. */
    return turns <= 2;
}

bool monotone_prepare(const struct primitive *primitive, struct box bounds, void *room,
                      struct preparation *preparation)
{
    struct monotone *self = room;
    size_t count = primitive->shape->point_count;
    if (count > MOST_POINTS)
        return false;
    self->prepared = (struct prepared){draw, bounds, primitive->paint};
    self->is_transposed = surface_is_sideways(primitive->surface);
    self->count = count;
    for (size_t i = 0; i < count; i++) {
        struct point point = primitive->shape->points[i];
        self->points[i] = self->is_transposed ? (struct point){point.y, point.x} : point;
    }
    self->points[count] = self->points[0];
    uint64_t rows = (uint64_t)max32(box_width(bounds), box_height(bounds));
    uint64_t cost =
        6 * rows + count * (20 + rows / 16) + primitive_span_cost(primitive, box_area(bounds)) / 2;
    return (count == 3 || is_monotone(self->points, count)) &&
           prepared_describe(&self->prepared, sizeof *self + (count + 1) * sizeof(struct point),
                             cost, preparation);
}
