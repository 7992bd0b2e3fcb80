/*
 * An antialiased polygon or ellipse. Each pixel has 16 lines of 16 samples. Where the outline
 * crosses a line, it flips that pixel's samples from there rightwards. A sweep along each row then
 * carries the flips on, so only the pixels that the outline touches have their samples counted.
 */
#include "../shape/primitive.h"

#include <math.h>
#include <stdlib.h>

#include "../shape/job_kind.h"
#include "../shape/workspace.h"
#include "../stroke/samples.h"
#include "edge.h"

enum {
    SPACING = FIXED_ONE / SAMPLES_ACROSS,
    /* Added to a coordinate, this puts the first sample of pixel 0 at 0. */
    SAMPLE_OFFSET = (FIXED_ONE - SPACING) / 2,
    STRIP_AREA = SURFACE_SIDE_LIMIT,
    STRIP_ROWS = 256,
    PIXELS_AT_ONCE = 512,

    EDGE_COST = 5,
    /* For each row of pixels that an edge crosses, and each column. */
    ROW_COST = 120,
    COLUMN_COST = 40,
};

/* A polygon, or with no points an ellipse. */
struct figure {
    size_t count;
    struct point centre;
    fixed radius_x, radius_y;
};

/* Some rows of the figure's box. */
struct strip {
    struct bitmap touched; /* the pixels whose `flips` have been set */
    uint64_t touched_words[STRIP_AREA / WORD_BITS + 2 * STRIP_ROWS];
    uint16_t flips[STRIP_AREA][SAMPLES_ACROSS]; /* a pixel's leftmost sample is bit 0 */
    /* For each line of samples: whether an odd number of the edges left of the strip end there. */
    bool left_ends[STRIP_ROWS * SAMPLES_ACROSS + 1];
} __attribute__((may_alias));

_Static_assert(sizeof(struct strip) <= WORKSPACE_BYTES, "the strip is in the workspace");

static struct strips strips_in(struct box box)
{
    return (struct strips){box, min32(STRIP_AREA / max32(1, box_width(box)), STRIP_ROWS)};
}

static size_t index_of(struct box box, int32_t x, int32_t y)
{
    return (size_t)(y - box.y0) * (size_t)(box.x1 - box.x0 + 1) + (size_t)(x - box.x0);
}

/* `column` and `line` count samples. A crossing left of the strip flips the whole line. */
ALWAYS_INLINE void cross(struct strip *strip, int64_t column, int32_t line)
{
    const struct box box = strip->touched.box;
    if (column >= (int64_t)(box.x1 + 1) * SAMPLES_ACROSS)
        return;
    uint32_t first = (uint32_t)max32((int32_t)column, box.x0 * SAMPLES_ACROSS);
    int32_t x = (int32_t)(first / SAMPLES_ACROSS);
    int32_t y = line / SAMPLES_ACROSS;
    uint16_t *flips = strip->flips[index_of(box, x, y)];
    if (!bitmap_get(&strip->touched, x, y)) {
        bitmap_set(&strip->touched, x, y);
        memset(flips, 0, sizeof *strip->flips);
    }
    flips[line % SAMPLES_ACROSS] ^= (uint16_t)(UINT16_MAX << first % SAMPLES_ACROSS);
}

/* The strip's lines of samples from `top` down to just above `bottom`. */
static struct range lines_between(const struct strip *strip, fixed top, fixed bottom)
{
    const struct box box = strip->touched.box;
    return (struct range){max32((int32_t)ceil_div(top, SPACING), box.y0 * SAMPLES_ACROSS),
                          min32((int32_t)ceil_div(bottom, SPACING), (box.y1 + 1) * SAMPLES_ACROSS) -
                              1};
}

static struct point among_samples(struct point point)
{
    return (struct point){point.x + SAMPLE_OFFSET, point.y + SAMPLE_OFFSET};
}

/* Adds the edge that ends at this point, and returns the cost of doing so. */
static uint64_t add_edge(struct strip *strip, const struct point *points, size_t count,
                         size_t index)
{
    struct point from = points[index > 0 ? index - 1 : count - 1];
    struct point to = points[index];
    struct point top = among_samples(from.y < to.y ? from : to);
    struct point bottom = among_samples(from.y < to.y ? to : from);
    struct range lines = lines_between(strip, top.y, bottom.y);
    const struct box box = strip->touched.box;
    if (lines.first > lines.last || min32(top.x, bottom.x) >= (box.x1 + 1) * FIXED_ONE)
        return EDGE_COST;
    if (max32(top.x, bottom.x) <= box.x0 * FIXED_ONE) {
        strip->left_ends[lines.first - box.y0 * SAMPLES_ACROSS] ^= true;
        strip->left_ends[lines.last + 1 - box.y0 * SAMPLES_ACROSS] ^= true;
        return EDGE_COST;
    }
    struct edge edge = edge_on_grid(top, bottom, lines.first, SPACING, false);
    for (int32_t line = lines.first; line <= lines.last; line++, edge_advance(&edge))
        cross(strip, edge.x, line);
    return (uint64_t)ROW_COST * (uint64_t)((lines.last - lines.first) / SAMPLES_ACROSS + 1);
}

/* Adds the crossings of all the edges that are left of the strip, once they are known. */
static void close_strip(struct strip *strip)
{
    const struct box box = strip->touched.box;
    bool is_inside = false;
    for (int32_t line = 0; line < box_height(box) * SAMPLES_ACROSS; line++) {
        is_inside ^= strip->left_ends[line];
        if (is_inside)
            cross(strip, 0, box.y0 * SAMPLES_ACROSS + line);
    }
}

static void add_ellipse(struct strip *strip, const struct figure *figure)
{
    struct point centre = among_samples(figure->centre);
    int64_t radius_y = figure->radius_y;
    double aspect = (double)figure->radius_x / figure->radius_y;
    struct range lines =
        lines_between(strip, centre.y - figure->radius_y, centre.y + figure->radius_y);
    for (int32_t line = lines.first; line <= lines.last; line++) {
        int64_t dy = (int64_t)line * SPACING - centre.y;
        int64_t half = (int64_t)(aspect * sqrt((double)(radius_y * radius_y - dy * dy)));
        cross(strip, ceil_div(centre.x - half, SPACING), line);
        cross(strip, floor_div(centre.x + half, SPACING) + 1, line);
    }
}

/* What is waiting to be painted. */
struct lists {
    const struct painter *painter;
    struct span_batch spans;
    size_t count;
    uint32_t places[PIXELS_AT_ONCE + LIST_SLACK];
    float shares[PIXELS_AT_ONCE + LIST_SLACK];
};

static void flush_pixels(struct lists *lists)
{
    if (lists->count > 0)
        painter_pixels(lists->painter, lists->places, lists->shares, lists->count);
    lists->count = 0;
}

/* Paints pixels that each have so many samples inside. */
static void add_pixels(struct lists *lists, struct span span, int samples)
{
    const struct box clip = lists->painter->clip;
    if (samples == SAMPLES_IN_CELL) {
        span_batch_add(&lists->spans, lists->painter, span.y, span.x0, span.x1);
        return;
    }
    for (int32_t x = max32(span.x0, clip.x0); samples > 0 && x <= min32(span.x1, clip.x1); x++) {
        lists->places[lists->count] = place_of(x, span.y);
        lists->shares[lists->count] = (float)samples / SAMPLES_IN_CELL;
        if (++lists->count == PIXELS_AT_ONCE)
            flush_pixels(lists);
    }
}

static void sweep_row(const struct strip *strip, int32_t y, struct lists *lists)
{
    const struct box box = strip->touched.box;
    /* All ones for each line that is inside the figure as it leaves the last pixel. */
    struct cell inside = {0};
    for (int32_t x = bitmap_find(&strip->touched, y, box.x0, box.x1, true), next; x <= box.x1;
         x = next) {
        const uint16_t *flips = strip->flips[index_of(box, x, y)];
        for (size_t i = 0; i < SAMPLES_ACROSS; i++)
            inside.lines[i] ^= flips[i];
        add_pixels(lists, (struct span){y, x, x}, cell_count(&inside));
        for (size_t i = 0; i < SAMPLES_ACROSS; i++)
            inside.lines[i] = inside.lines[i] >> (SAMPLES_ACROSS - 1) ? UINT16_MAX : 0;
        next = bitmap_find(&strip->touched, y, x + 1, box.x1, true);
        if (next > x + 1)
            add_pixels(lists, (struct span){y, x + 1, next - 1}, cell_count(&inside));
    }
}

static void paint_strip(const struct strip *strip, const struct painter *painter)
{
    struct box rows = box_intersect(strip->touched.box, painter->clip);
    struct lists lists;
    lists.painter = painter;
    lists.count = lists.spans.count = 0;
    for (int32_t y = rows.y0; y <= rows.y1; y++)
        sweep_row(strip, y, &lists);
    flush_pixels(&lists);
    span_batch_flush(&lists.spans, painter);
}

/* Adds an ellipse at once. A polygon's edges are left to the caller. */
static void start_strip(struct strip *strip, struct box box, const struct figure *figure)
{
    strip->touched = bitmap_over(strip->touched_words, box);
    memset(strip->left_ends, 0, (size_t)box_height(box) * SAMPLES_ACROSS + 1);
    if (figure->count == 0)
        add_ellipse(strip, figure);
}

/* An ellipse reaches half a pixel past its radii, to the outer edge of its thin outline. */
static struct figure figure_of(const struct shape *shape)
{
    if (shape->kind == SHAPE_FILL_POLYGON)
        return (struct figure){.count = shape->point_count};
    return (struct figure){0, shape->points[0], shape->curve.radius_x + FIXED_ONE / 2,
                           shape->curve.radius_y + FIXED_ONE / 2};
}

static struct box bounds_of(const struct primitive *primitive, const struct figure *figure)
{
    struct point centre = figure->centre;
    struct point corners[] = {{centre.x - figure->radius_x, centre.y - figure->radius_y},
                              {centre.x + figure->radius_x, centre.y + figure->radius_y}};
    struct box box = figure->count > 0 ? points_bounds(primitive->shape->points, figure->count, 0)
                                       : points_bounds(corners, 2, 0);
    return box_intersect(box, primitive->clip);
}

struct smooth_fill {
    struct prepared prepared;
    struct figure figure;
    struct point points[];
};

static void draw(const struct prepared *prepared, const struct painter *painter,
                 struct workspace *workspace)
{
    const struct smooth_fill *self = (const void *)prepared;
    struct strip *strip = (void *)workspace->words;
    struct strips strips = strips_in(painter->clip);
    for (struct box box; strips_next(&strips, &box);) {
        start_strip(strip, box, &self->figure);
        for (size_t i = 0; i < self->figure.count; i++)
            add_edge(strip, self->points, self->figure.count, i);
        close_strip(strip);
        paint_strip(strip, painter);
    }
}

/* For a part of the outline that spans so many pixels across and down. */
static uint64_t outline_cost(int32_t across, int32_t down, struct box bounds)
{
    return COLUMN_COST * (uint64_t)min32(across + 1, box_width(bounds)) +
           ROW_COST * (uint64_t)min32(down + 1, box_height(bounds));
}

bool smooth_fill_prepare(const struct primitive *primitive, void *room,
                         struct preparation *preparation)
{
    struct smooth_fill *self = room;
    struct figure figure = figure_of(primitive->shape);
    const struct point *points = primitive->shape->points;
    size_t size = sizeof *self + figure.count * sizeof *points;
    if (size > PREPARED_LIMIT)
        return false;
    struct box bounds = bounds_of(primitive, &figure);
    self->prepared = (struct prepared){draw, bounds, primitive->paint};
    self->figure = figure;
    memcpy(self->points, points, figure.count * sizeof *points);
    uint64_t strips = 2 * box_area(bounds) / STRIP_AREA + primitive_band_count(primitive, bounds);
    uint64_t cost =
        primitive_span_cost(primitive, box_area(bounds)) + EDGE_COST * figure.count * strips;
    if (figure.count == 0)
        cost += 2 * outline_cost(box_width(bounds), box_height(bounds), bounds);
    for (size_t i = 0, before = figure.count - 1; i < figure.count; before = i++)
        cost += outline_cost(abs(points[i].x - points[before].x) / FIXED_ONE,
                             abs(points[i].y - points[before].y) / FIXED_ONE, bounds);
    return prepared_describe(&self->prepared, size, cost, preparation);
}

struct smooth_fill_job {
    struct job job;
    struct paint paint;
    struct figure figure;
    const struct point *points;
    size_t added; /* edges, to the present strip; all of them once it has been painted */
    struct strips strips;
    struct strip strip;
};

static bool next(struct job *job, struct box *box)
{
    struct smooth_fill_job *self = (struct smooth_fill_job *)job;
    const size_t count = self->figure.count;
    if (self->added == count) {
        struct box rows;
        if (!strips_next(&self->strips, &rows))
            return false;
        start_strip(&self->strip, rows, &self->figure);
        self->added = 0;
    }
    for (uint64_t cost = 0; self->added < count && cost < STEP_COST; self->added++)
        cost += add_edge(&self->strip, self->points, count, self->added);
    if (self->added == count) {
        close_strip(&self->strip);
        *box = self->strip.touched.box;
    }
    return true;
}

static void paint(struct job *job, const struct surface *surface, struct box box)
{
    const struct smooth_fill_job *self = (struct smooth_fill_job *)job;
    paint_strip(&self->strip, &(struct painter){*surface, self->paint, box, NULL});
}

struct job *smooth_fill_job_create(const struct primitive *primitive)
{
    static const struct job_kind kind = {next, paint, NULL};
    struct smooth_fill_job *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    self->job = (struct job){&kind, sizeof *self, BOX_EMPTY};
    self->paint = primitive->paint;
    self->figure = figure_of(primitive->shape);
    self->points = primitive->shape->points;
    self->added = self->figure.count;
    self->strips = strips_in(bounds_of(primitive, &self->figure));
    return &self->job;
}
