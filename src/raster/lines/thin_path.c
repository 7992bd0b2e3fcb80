/* A path that blends is gathered in a bitmap first, so that no pixel is painted twice. */
#include "thin_path.h"

#include <stdlib.h>

#include "../job_kind.h"
#include "../strips.h"
#include "../workspace_memory.h"
#include "raster/algorithms.h"
#include "raster/thin.h"

enum {
    BATCH_LINES = 64,
    SEGMENT_COST = 60,
    PIXEL_COST = 12,
};

struct thin_path {
    struct path path;
    enum algorithm algorithm;
    struct dash dash;
};

/* Some neighbouring segments, from `first` up to `end`. */
struct section {
    size_t first, end;
    distance phase;
};

static distance phase_after(const struct thin_path *thin, size_t index, distance phase)
{
    if (thin->dash.count == 0)
        return phase;
    return phase + distance_between(thin->path.points[index], path_segment_end(&thin->path, index));
}

/* All that a trail has not drawn before. */
static struct section fresh_section(const struct thin_path *thin)
{
    struct section section = {0, path_segments(&thin->path), thin->path.phase};
    for (; section.first < thin->path.drawn; section.first++)
        section.phase = phase_after(thin, section.first, section.phase);
    return section;
}

static void visit_section(const struct thin_path *thin, struct section section, struct box clip,
                          void (*visit)(void *data, int32_t x, int32_t y), void *data)
{
    for (size_t i = section.first; i < section.end; i++) {
        thin_visit_dashed(thin->algorithm, &thin->dash, section.phase, thin->path.points[i],
                          path_segment_end(&thin->path, i), clip, visit, data);
        section.phase = phase_after(thin, i, section.phase);
    }
}

static void set_bit(void *bitmap, int32_t x, int32_t y)
{
    bitmap_set(bitmap, x, y);
}

static void clear_bit(void *bitmap, int32_t x, int32_t y)
{
    bitmap_clear(bitmap, x, y);
}

static void paint_pixel(void *painter, int32_t x, int32_t y)
{
    painter_span(painter, y, x, x);
}

static void erase_drawn(const struct thin_path *thin, struct bitmap *bitmap)
{
    if (thin->path.avoids)
        visit_section(thin, (struct section){0, thin->path.drawn, thin->path.phase}, bitmap->box,
                      clear_bit, bitmap);
}

/* Plain lines are held back, so that the loops that draw several at once get their chance. */
static void paint_section(const struct thin_path *thin, struct section section,
                          struct painter painter)
{
    if (!painter.paint.stores || thin->dash.count > 0) {
        visit_section(thin, section, painter.clip, paint_pixel, &painter);
        return;
    }
    struct inked_line batch[BATCH_LINES];
    size_t count = 0;
    for (size_t i = section.first; i < section.end; i++) {
        struct point from = thin->path.points[i];
        struct point to = path_segment_end(&thin->path, i);
        if (thin_keeps_fractions(thin->algorithm, from, to))
            visit_section(thin, (struct section){i, i + 1, 0}, painter.clip, paint_pixel, &painter);
        else
            batch[count++] = (struct inked_line){thin_rounded(from, to), painter.paint.pixel};
        if (count == BATCH_LINES || (count > 0 && i + 1 == section.end)) {
            algorithm_draw(thin->algorithm, &painter.surface, painter.clip, batch, count);
            count = 0;
        }
    }
}

static bool needs_bitmap(const struct path *path, struct paint paint)
{
    return !paint.stores && path_segments(path) > 1;
}

/* The floating-point algorithms may stray from a line's own box. */
static struct box segment_bounds(const struct thin_path *thin, size_t index, struct box clip)
{
    if (thin->dash.count == 0 && thin->algorithm <= ALGORITHM_DDA)
        return clip;
    struct line line = thin_rounded(thin->path.points[index], path_segment_end(&thin->path, index));
    return box_intersect(box_grown(line_bounds(line), 1), clip);
}

static uint64_t segment_cost(const struct thin_path *thin, size_t index, struct box clip)
{
    struct line line = thin_rounded(thin->path.points[index], path_segment_end(&thin->path, index));
    int32_t pixels = min32(line_pixel_count(line), max32(box_width(clip), box_height(clip)));
    return SEGMENT_COST + PIXEL_COST * (uint64_t)pixels;
}

static struct box fresh_bounds(const struct thin_path *thin, struct box clip)
{
    struct box bounds = BOX_EMPTY;
    for (size_t i = thin->path.drawn; i < path_segments(&thin->path); i++)
        bounds = box_union(bounds, segment_bounds(thin, i, clip));
    return bounds;
}

static struct thin_path thin_path_of(const struct primitive *primitive)
{
    return (struct thin_path){primitive->path, primitive->pen->algorithm, primitive->pen->dash};
}

struct prepared_path {
    struct prepared prepared;
    struct thin_path thin; /* without its pointer to the points */
    struct point points[];
};

static void draw(const struct prepared *prepared, const struct painter *painter,
                 struct workspace *workspace)
{
    const struct prepared_path *self = (const void *)prepared;
    struct thin_path thin = self->thin;
    thin.path.points = self->points;
    if (!needs_bitmap(&thin.path, painter->paint)) {
        paint_section(&thin, fresh_section(&thin), *painter);
        return;
    }
    struct strips strips =
        strips_of(painter->clip, bitmap_size(painter->clip), WORKSPACE_BITMAP_BYTES);
    for (struct box strip; strips_next(&strips, &strip);) {
        struct bitmap bitmap = bitmap_over(workspace->words, strip);
        visit_section(&thin, fresh_section(&thin), strip, set_bit, &bitmap);
        erase_drawn(&thin, &bitmap);
        painter_bitmap(painter, &bitmap);
    }
}

bool thin_path_prepare(const struct primitive *primitive, void *room,
                       struct preparation *preparation)
{
    struct prepared_path *self = room;
    struct thin_path thin = thin_path_of(primitive);
    size_t size = sizeof *self + thin.path.count * sizeof(struct point);
    if (size > PREPARED_LIMIT)
        return false;
    struct box bounds = fresh_bounds(&thin, primitive->clip);
    self->prepared = (struct prepared){draw, bounds, primitive->paint};
    self->thin = thin;
    self->thin.path.points = NULL;
    memcpy(self->points, thin.path.points, thin.path.count * sizeof(struct point));

    uint64_t bands = primitive_band_count(primitive, bounds);
    uint64_t cost = needs_bitmap(&thin.path, primitive->paint) ? bitmap_size(bounds) / 4 : 0;
    /* Each band walks every segment that crosses it from end to end. */
    for (size_t i = 0; i < path_segments(&thin.path); i++)
        cost += segment_cost(&thin, i, bounds) * (2 + bands / 4) + bands * SEGMENT_COST / 4;
    return prepared_describe(&self->prepared, size, cost, preparation);
}

struct thin_job {
    struct job job;
    struct paint paint;
    struct thin_path thin;
    struct point own_points[SHORT_PATH_POINTS];
    struct box bounds;
    struct section step;
    distance next_phase;
    struct bitmap bitmap; /* if it needs one */
    struct strips strips;
};

/* Returns the bounds of the next step's segments. */
static struct box take_segments(struct thin_job *self)
{
    const struct thin_path *thin = &self->thin;
    struct section *step = &self->step;
    struct box box = BOX_EMPTY;
    *step = (struct section){step->end, step->end, self->next_phase};
    for (uint64_t cost = 0; step->end < path_segments(&thin->path) && cost < STEP_COST;
         step->end++) {
        cost += segment_cost(thin, step->end, self->bounds);
        box = box_union(box, segment_bounds(thin, step->end, self->bounds));
        self->next_phase = phase_after(thin, step->end, self->next_phase);
    }
    return box;
}

static bool next(struct job *job, struct box *box)
{
    struct thin_job *self = (struct thin_job *)job;
    size_t segments = path_segments(&self->thin.path);
    if (self->step.end == segments || box_is_empty(self->bounds))
        return self->bitmap.words && strips_next(&self->strips, box);
    struct box reach = take_segments(self);
    if (!self->bitmap.words) {
        *box = reach;
        return true;
    }
    visit_section(&self->thin, self->step, self->bounds, set_bit, &self->bitmap);
    if (self->step.end == segments)
        erase_drawn(&self->thin, &self->bitmap);
    return true;
}

static void paint(struct job *job, const struct surface *surface, struct box box)
{
    const struct thin_job *self = (struct thin_job *)job;
    struct painter painter = {*surface, self->paint, box};
    if (self->bitmap.words)
        painter_bitmap(&painter, &self->bitmap);
    else
        paint_section(&self->thin, self->step, painter);
}

static void finish(struct job *job)
{
    bitmap_finish(&((struct thin_job *)job)->bitmap);
}

struct job *thin_path_job_create(const struct primitive *primitive)
{
    static const struct job_kind kind = {next, paint, finish};
    struct thin_job *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->job = (struct job){&kind, sizeof *self, BOX_EMPTY};
    self->paint = primitive->paint;
    self->thin = thin_path_of(primitive);
    self->thin.path = path_kept(primitive->path, self->own_points);
    self->bounds = fresh_bounds(&self->thin, primitive->clip);
    struct section fresh = fresh_section(&self->thin);
    self->step.end = fresh.first;
    self->next_phase = fresh.phase;
    if (!needs_bitmap(&self->thin.path, self->paint) || box_is_empty(self->bounds))
        return &self->job;
    if (!bitmap_init(&self->bitmap, self->bounds)) {
        free(self);
        return NULL;
    }
    self->job.size += bitmap_size(self->bounds);
    self->strips = strips_of(self->bounds, box_area(self->bounds) * PIXEL_COST, STEP_COST);
    return &self->job;
}
