/* The path is surveyed first. Then each tile of each strip of rows is traced and painted. */
#include "../shape/primitive.h"

#include <stdlib.h>

#include "../shape/job_kind.h"
#include "../shape/workspace.h"
#include "arc.h"
#include "segments.h"

enum {
    SEGMENTS_PER_STEP = 8192,
    STRIP_ROWS = 32,
    ALLOCATION_LIMIT = 10,
};

enum stage {
    STAGE_SURVEY,
    STAGE_NEXT_TILE,
    STAGE_TRACE,
};

struct stroke_job {
    struct job job;
    struct paint paint;
    struct box clip;
    enum stage stage;
    struct path path;
    struct point own_points[SHORT_PATH_POINTS];
    struct stroke_style style;
    struct survey survey;
    struct outline outline;
    void *parts;
    uint32_t *chosen;
    struct part_list list;
    struct coverage_memory memory[2];
    struct tracing tracing;
    int32_t tile_width;
    struct strips strips;
    struct box rest; /* of the present strip */
    void *allocations[ALLOCATION_LIMIT];
    size_t allocation_count;
    bool has_failed;
};

static void start_strips(struct stroke_job *self, struct box bounds)
{
    self->strips = (struct strips){bounds, STRIP_ROWS};
    self->rest = BOX_EMPTY;
    self->stage = STAGE_NEXT_TILE;
}

/* False when there are no more strips. A strip that no part meets has no tile. */
static bool start_tile(struct stroke_job *self)
{
    if (box_is_empty(self->rest)) {
        if (!strips_next(&self->strips, &self->rest))
            return false;
        self->list.parts = self->parts;
        self->rest = outline_choose(&self->outline, &self->list, self->chosen, self->rest);
        if (box_is_empty(self->rest))
            return true;
    }
    struct box tile = self->rest;
    tile.x1 = min32(tile.x1, tile.x0 + self->tile_width - 1);
    self->rest.x0 = tile.x1 + 1;
    outline_start(&self->outline, &self->tracing, self->memory, tile, NULL);
    self->stage = STAGE_TRACE;
    return true;
}

static bool next(struct job *job, struct box *box)
{
    struct stroke_job *self = (struct stroke_job *)job;
    if (self->stage == STAGE_SURVEY) {
        if (!survey_more(&self->survey, SEGMENTS_PER_STEP, self->clip, &self->outline, self->parts))
            start_strips(self, self->survey.bounds);
        return true;
    }
    if (self->stage == STAGE_NEXT_TILE && !start_tile(self))
        return false;
    if (self->stage == STAGE_TRACE &&
        outline_trace(&self->outline, &self->list, &self->tracing, &self->paint, STEP_COST)) {
        *box = self->tracing.fresh.tile;
        self->stage = STAGE_NEXT_TILE;
    }
    return true;
}

static void paint(struct job *job, const struct surface *surface, struct box box)
{
    const struct stroke_job *self = (struct stroke_job *)job;
    /* A list of pixels is not clipped, so a surface that has shrunk loses the tiles on its edge. */
    if (box_equals(box, self->tracing.fresh.tile))
        coverage_paint(&self->tracing.fresh, &(struct painter){*surface, self->paint, box, NULL});
}

static void finish(struct job *job)
{
    struct stroke_job *self = (struct stroke_job *)job;
    for (size_t i = 0; i < self->allocation_count; i++)
        aligned_free(self->allocations[i]);
}

static void *allocate(struct stroke_job *self, size_t size)
{
    void *memory = self->has_failed ? NULL : aligned_calloc(size);
    self->allocations[self->allocation_count++] = memory;
    self->has_failed = !memory;
    self->job.size += size;
    return memory;
}

static void allocate_coverage(struct stroke_job *self, struct coverage_memory *memory)
{
    size_t area = (size_t)self->tile_width * STRIP_ROWS;
    memory->bits = allocate(self, bitmap_size((struct box){1, 0, self->tile_width, STRIP_ROWS}));
    if (!self->outline.smooth)
        return;
    memory->grid = allocate(self, area * sizeof *memory->grid);
    memory->places = allocate(self, COVERAGE_PLACES(area) * sizeof *memory->places);
    if (memory == self->memory)
        memory->shares = allocate(self, COVERAGE_PLACES(area) * sizeof *memory->shares);
}

static void start_arc(struct stroke_job *self, const struct primitive *primitive)
{
    struct arc *arc = self->parts = allocate(self, sizeof *arc);
    self->chosen = allocate(self, sizeof *self->chosen);
    if (self->has_failed)
        return;
    self->outline = outline_for(primitive->pen, primitive->shape->points[0]);
    arc_outline(&self->outline, arc, &self->style, primitive);
    self->list.context = &self->style;
    start_strips(self, arc->box);
}

static void start_path(struct stroke_job *self, const struct primitive *primitive)
{
    const struct shape *shape = primitive->shape;
    if (primitive->kind == PRIMITIVE_STROKE_ELLIPSE) {
        struct point *chords = allocate(self, chords_count(&shape->curve) * sizeof *chords);
        if (!chords)
            return;
        self->path = chords_path(chords, shape->points[0], &shape->curve);
        self->style.join = JOIN_ROUND;
    } else {
        self->path = path_kept(primitive->path, self->own_points);
    }
    self->outline = outline_for(primitive->pen, self->path.points[0]);
    survey_start(&self->survey, &self->outline, &self->style, &self->path, true);
    self->list.context = &self->survey;
    self->parts = allocate(self, path_segments(&self->path) * sizeof(struct segment_note));
    self->chosen = allocate(self, path_segments(&self->path) * sizeof *self->chosen);
}

struct job *stroke_job_create(const struct primitive *primitive)
{
    static const struct job_kind kind = {next, paint, finish};
    struct stroke_job *self = aligned_alloc(_Alignof(struct stroke_job), sizeof *self);
    if (!self)
        return NULL;
    memset(self, 0, sizeof *self);
    self->job = (struct job){&kind, sizeof *self, BOX_EMPTY};
    self->paint = primitive->paint;
    self->clip = primitive->clip;
    self->style = stroke_style_of(primitive->pen);
    /* Narrow enough that a tile is soon painted. */
    self->tile_width =
        min32(box_width(self->clip),
              primitive->pen->antialias ? SMOOTH_TILE_WIDTH_LIMIT : 4 * SMOOTH_TILE_WIDTH_LIMIT);
    if (surface_is_sideways(primitive->surface))
        self->tile_width = min32(self->tile_width, SMOOTH_TILE_WIDTH_LIMIT);
    if (primitive->kind == PRIMITIVE_STROKE_ARC)
        start_arc(self, primitive);
    else
        start_path(self, primitive);
    allocate_coverage(self, &self->memory[0]);
    if (self->path.avoids)
        allocate_coverage(self, &self->memory[1]);
    if (!self->has_failed)
        return &self->job;
    job_destroy(&self->job);
    return NULL;
}
