/*
 * On each row that it crosses, an edge flips the bit of the first pixel at or to the right of it.
 * The spans of a row then lie between its set bits. Nothing is sorted, so a hundred thousand
 * tangled edges cost only their visible rows.
 */
#include "../shape/primitive.h"

#include <stdlib.h>

#include "../paint/painter.h"
#include "../shape/job_kind.h"
#include "../shape/workspace.h"
#include "edge.h"

enum {
    EDGE_COST = 20,
    CROSSING_COST = 8,
    ROW_COST = 30,
};

struct crossings {
    struct bitmap flips;
    /* Indexed by row: where an edge wholly left of the clip starts or stops. */
    struct bitmap left;
    uint64_t left_words[SURFACE_SIDE_LIMIT / WORD_BITS + 1];
    bool starts_inside; /* on the last row that was closed */
};

/* `flips` is all clear. */
static void crossings_init(struct crossings *crossings, struct bitmap flips)
{
    crossings->flips = flips;
    crossings->left =
        bitmap_over(crossings->left_words, (struct box){flips.box.y0, 0, flips.box.y1 + 1, 0});
    crossings->starts_inside = false;
}

static void flip_rows(struct bitmap flips, struct point top, struct point bottom, struct range rows)
{
    struct edge edge = edge_at(top, bottom, rows.first, false);
    for (int32_t y = rows.first; y <= rows.last; y++, edge_advance(&edge)) {
        if (edge.x <= flips.box.x1)
            bitmap_flip(&flips, max32((int32_t)edge.x, flips.box.x0), y);
    }
}

static void add_edge(const struct crossings *crossings, struct point from, struct point to)
{
    struct box clip = crossings->flips.box;
    struct point top = from.y < to.y ? from : to;
    struct point bottom = from.y < to.y ? to : from;
    struct range rows = edge_rows(top, bottom, clip);
    if (rows.first > rows.last || fixed_ceil(min32(from.x, to.x)) > clip.x1)
        return;
    if (fixed_ceil(max32(from.x, to.x)) <= clip.x0) {
        bitmap_flip(&crossings->left, rows.first, 0);
        bitmap_flip(&crossings->left, rows.last + 1, 0);
    } else {
        flip_rows(crossings->flips, top, bottom, rows);
    }
}

static void add_row(struct span_batch *batch, const struct painter *painter,
                    const struct bitmap *flips, int32_t y)
{
    int32_t last = flips->box.x1;
    for (int32_t x = bitmap_find(flips, y, flips->box.x0, last, true); x <= last;) {
        int32_t end = bitmap_find(flips, y, x + 1, last, true);
        span_batch_add(batch, painter, y, x, end - 1);
        x = bitmap_find(flips, y, end + 1, last, true);
    }
}

/* Adds the edges that are wholly left of the clip, once all are known. Rows come in order. */
static void close_rows(struct crossings *crossings, struct box rows)
{
    for (int32_t y = rows.y0; y <= rows.y1; y++) {
        crossings->starts_inside ^= bitmap_get(&crossings->left, y, 0);
        if (crossings->starts_inside)
            bitmap_flip(&crossings->flips, crossings->flips.box.x0, y);
    }
}

static void paint_rows(const struct painter *painter, const struct bitmap *flips, struct box rows)
{
    struct span_batch batch;
    batch.count = 0;
    for (int32_t y = rows.y0; y <= rows.y1; y++)
        add_row(&batch, painter, flips, y);
    span_batch_flush(&batch, painter);
}

static struct point point_before(const struct point *points, size_t count, size_t index)
{
    return points[index > 0 ? index - 1 : count - 1];
}

static uint64_t edge_cost(struct point from, struct point to, struct box bounds)
{
    return EDGE_COST +
           CROSSING_COST * (uint64_t)min32(abs(to.y - from.y) / FIXED_ONE, box_height(bounds));
}

static struct box bounds_of(const struct primitive *primitive)
{
    const struct shape *shape = primitive->shape;
    return box_intersect(points_bounds(shape->points, shape->point_count, 0), primitive->clip);
}

static uint64_t paint_cost(const struct primitive *primitive, struct box bounds)
{
    return ROW_COST * (uint64_t)box_height(bounds) +
           primitive_span_cost(primitive, box_area(bounds));
}

struct polygon {
    struct prepared prepared;
    size_t count;
    struct point points[];
};

static void draw(const struct prepared *prepared, const struct painter *painter,
                 struct workspace *workspace)
{
    const struct polygon *self = (const void *)prepared;
    struct strips strips =
        strips_of(painter->clip, bitmap_size(painter->clip), WORKSPACE_BITMAP_BYTES);
    for (struct box strip; strips_next(&strips, &strip);) {
        struct crossings crossings;
        crossings_init(&crossings, bitmap_over(workspace->words, strip));
        for (size_t i = 0; i < self->count; i++)
            add_edge(&crossings, point_before(self->points, self->count, i), self->points[i]);
        close_rows(&crossings, strip);
        paint_rows(painter, &crossings.flips, strip);
    }
}

bool polygon_prepare(const struct primitive *primitive, void *room, struct preparation *preparation)
{
    struct polygon *self = room;
    size_t count = primitive->shape->point_count;
    size_t size = sizeof *self + count * sizeof(struct point);
    if (size > PREPARED_LIMIT)
        return false;
    struct box bounds = bounds_of(primitive);
    if (monotone_prepare(primitive, bounds, room, preparation))
        return true;
    self->prepared = (struct prepared){draw, bounds, primitive->paint};
    self->count = count;
    memcpy(self->points, primitive->shape->points, count * sizeof(struct point));
    uint64_t cost =
        paint_cost(primitive, bounds) + 4 * count * primitive_band_count(primitive, bounds);
    for (size_t i = 0; i < count; i++)
        cost += edge_cost(point_before(self->points, count, i), self->points[i], bounds);
    return prepared_describe(&self->prepared, size, cost, preparation);
}

struct polygon_job {
    struct job job;
    struct paint paint;
    const struct point *points;
    size_t count, added;
    struct crossings crossings;
    struct strips strips;
};

static bool next(struct job *job, struct box *box)
{
    struct polygon_job *self = (struct polygon_job *)job;
    if (self->added == self->count) {
        bool goes_on = strips_next(&self->strips, box);
        close_rows(&self->crossings, *box);
        return goes_on;
    }
    for (uint64_t cost = 0; self->added < self->count && cost < STEP_COST; self->added++) {
        struct point from = point_before(self->points, self->count, self->added);
        add_edge(&self->crossings, from, self->points[self->added]);
        cost += edge_cost(from, self->points[self->added], self->crossings.flips.box);
    }
    return true;
}

static void paint(struct job *job, const struct surface *surface, struct box box)
{
    const struct polygon_job *self = (struct polygon_job *)job;
    paint_rows(&(struct painter){*surface, self->paint, box, NULL}, &self->crossings.flips, box);
}

static void finish(struct job *job)
{
    bitmap_finish(&((struct polygon_job *)job)->crossings.flips);
}

struct job *polygon_job_create(const struct primitive *primitive)
{
    static const struct job_kind kind = {next, paint, finish};
    struct box bounds = bounds_of(primitive);
    struct polygon_job *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->job = (struct job){&kind, sizeof *self + bitmap_size(bounds), BOX_EMPTY};
    self->paint = primitive->paint;
    self->strips = strips_of(bounds, 0, STEP_COST);
    if (box_is_empty(bounds))
        return &self->job;
    struct bitmap flips;
    if (!bitmap_init(&flips, bounds)) {
        free(self);
        return NULL;
    }
    crossings_init(&self->crossings, flips);
    self->points = primitive->shape->points;
    self->count = primitive->shape->point_count;
    /* A row has at most one span for every other pixel. */
    uint64_t spans =
        (uint64_t)box_height(bounds) * (uint64_t)min32((int32_t)self->count, box_width(bounds)) / 2;
    self->strips = strips_of(bounds, paint_cost(primitive, bounds) + spans * ROW_COST, STEP_COST);
    return &self->job;
}
