/*
 * Aliased paths, one pixel wide. A path that blends is gathered in a bitmap first, so that no pixel
 * is painted twice.
 */
#include "../shape/primitive.h"

#include <stdlib.h>

#include "../shape/job_kind.h"
#include "../shape/workspace.h"
#include "algorithms/plotter.h"
#include "raster/line.h"
#include "thin_segment.h"

enum {
    LIST_SIZE = 4 * SEGMENT_STEPS,
    SEGMENT_COST = 60,
    PIXEL_COST = 12,
    WALKED_PIXEL_COST = 3,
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

/* Otherwise the pen's algorithm chooses the pixels. */
static bool is_walked(const struct thin_path *thin)
{
    return thin->dash.count > 0 || thin->algorithm == ALGORITHM_FAST;
}

/* Where a section's pixels go, a list at a time. No pixel of one segment comes twice. */
struct pixel_sink {
    void (*take)(const void *target, const uint32_t *pixels, size_t count);
    const void *target;
    struct pixel_units units;
    size_t count;
    uint32_t pixels[LIST_SIZE + LIST_SLACK];
};

static void flush(struct pixel_sink *sink)
{
    if (sink->count > 0)
        sink->take(sink->target, sink->pixels, sink->count);
    sink->count = 0;
}

static void list_pixel(void *data, int32_t x, int32_t y)
{
    struct pixel_sink *sink = data;
    sink->pixels[sink->count++] = (uint32_t)x * sink->units.per_x + (uint32_t)y * sink->units.per_y;
    if (sink->count == LIST_SIZE)
        flush(sink);
}

static void list_section(const struct thin_path *thin, struct section section, struct box clip,
                         struct pixel_sink *sink)
{
    sink->count = 0;
    for (size_t i = section.first; i < section.end; i++) {
        struct point from = thin->path.points[i];
        struct point to = path_segment_end(&thin->path, i);
        struct thin_segment segment;
        if (!is_walked(thin)) {
            plot_line(thin->algorithm, clip, line_rounded(from, to),
                      (struct plotter){list_pixel, sink, NULL});
        } else if (thin_segment_begin(&segment, &thin->dash, section.phase, from, to, clip)) {
            while (thin_segment_has_more(&segment)) {
                if (sink->count > LIST_SIZE - SEGMENT_STEPS)
                    flush(sink);
                sink->count += thin_segment_next(&segment, sink->units, sink->pixels + sink->count);
            }
        }
        if (i + 1 < section.end)
            section.phase = phase_after(thin, i, section.phase);
    }
    flush(sink);
}

/* Lists pixels as painter.h's places. */
static void list_places(const struct thin_path *thin, struct section section, struct box clip,
                        void (*take)(const void *target, const uint32_t *places, size_t count),
                        const void *target)
{
    struct pixel_sink sink;
    sink.take = take;
    sink.target = target;
    sink.units = (struct pixel_units){place_of(1, 0), place_of(0, 1)};
    list_section(thin, section, clip, &sink);
}

static void set_bits(const void *bitmap, const uint32_t *places, size_t count)
{
    for (size_t i = 0; i < count; i++)
        bitmap_set(bitmap, place_x(places[i]), place_y(places[i]));
}

static void clear_bits(const void *bitmap, const uint32_t *places, size_t count)
{
    for (size_t i = 0; i < count; i++)
        bitmap_clear(bitmap, place_x(places[i]), place_y(places[i]));
}

static void blend_pixels(const void *painter, const uint32_t *places, size_t count)
{
    float shares[LIST_SIZE + LIST_SLACK];
    for (size_t i = 0; i < count + LIST_SLACK; i++)
        shares[i] = 1;
    painter_pixels(painter, places, shares, count);
}

ALWAYS_INLINE void store_sized(size_t size, uint8_t *origin, uint32_t pixel,
                               const uint32_t *offsets, size_t count)
{
    for (size_t i = 0; i < count; i++)
        pixel_store(origin + (int32_t)offsets[i], size, pixel);
}

static void store_pixels(const void *target, const uint32_t *offsets, size_t count)
{
    const struct painter *painter = target;
    WITH_PIXEL_SIZE(surface_pixel_size(&painter->surface), store_sized, painter->surface.origin,
                    painter->paint.pixel, offsets, count);
}

static void erase_drawn(const struct thin_path *thin, struct bitmap *bitmap)
{
    if (thin->path.avoids)
        list_places(thin, (struct section){0, thin->path.drawn, thin->path.phase}, bitmap->box,
                    clear_bits, bitmap);
}

static void paint_section(const struct thin_path *thin, struct section section,
                          const struct painter *painter)
{
    if (!painter->paint.stores || painter->scanout) {
        list_places(thin, section, painter->clip, blend_pixels, painter);
        return;
    }
    struct pixel_sink sink;
    sink.take = store_pixels;
    sink.target = painter;
    sink.units =
        (struct pixel_units){(uint32_t)painter->surface.step_x, (uint32_t)painter->surface.step_y};
    list_section(thin, section, painter->clip, &sink);
}

static bool needs_bitmap(const struct path *path, struct paint paint)
{
    return !paint.stores && path_segments(path) > 1;
}

/* The floating-point algorithms may stray from a line's own box. */
static struct box segment_bounds(const struct thin_path *thin, size_t index, struct box clip)
{
    if (thin->dash.count == 0 && algorithm_uses_floats(thin->algorithm))
        return clip;
    struct line line = line_rounded(thin->path.points[index], path_segment_end(&thin->path, index));
    return box_intersect(box_grown(line_bounds(line), 1), clip);
}

static uint64_t segment_cost(const struct thin_path *thin, size_t index, struct box clip)
{
    struct line line = line_rounded(thin->path.points[index], path_segment_end(&thin->path, index));
    int32_t pixels = min32(line_pixel_count(line), max32(box_width(clip), box_height(clip)));
    return SEGMENT_COST + (is_walked(thin) ? WALKED_PIXEL_COST : PIXEL_COST) * (uint64_t)pixels;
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
        paint_section(&thin, fresh_section(&thin), painter);
        return;
    }
    struct strips strips =
        strips_of(painter->clip, bitmap_size(painter->clip), WORKSPACE_BITMAP_BYTES);
    for (struct box strip; strips_next(&strips, &strip);) {
        struct bitmap bitmap = bitmap_over(workspace->words, strip);
        list_places(&thin, fresh_section(&thin), strip, set_bits, &bitmap);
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
    /* Another algorithm may go through a segment from end to end for each band. */
    uint64_t passes = is_walked(&thin) ? 1 : 2 + bands / 4;
    for (size_t i = 0; i < path_segments(&thin.path); i++)
        cost += segment_cost(&thin, i, bounds) * passes + bands * SEGMENT_COST / 4;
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
    list_places(&self->thin, self->step, self->bounds, set_bits, &self->bitmap);
    if (self->step.end == segments)
        erase_drawn(&self->thin, &self->bitmap);
    return true;
}

static void paint(struct job *job, const struct surface *surface, struct box box)
{
    const struct thin_job *self = (struct thin_job *)job;
    struct painter painter = {*surface, self->paint, box, NULL};
    if (self->bitmap.words)
        painter_bitmap(&painter, &self->bitmap);
    else
        paint_section(&self->thin, self->step, &painter);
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
