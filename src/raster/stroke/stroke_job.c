/* The path is surveyed first. Then each tile, as wide as the stroke, is traced and painted. */
#include "stroke_job.h"

#include <stdlib.h>

#include "../job_kind.h"
#include "../strips.h"
#include "arc.h"
#include "chords.h"
#include "segments.h"

enum {
    SEGMENTS_PER_STEP = 8192,
    PIXEL_COST = 20,
};

enum stage {
    STAGE_SURVEY,
    STAGE_TRACE,
    STAGE_PAINT,
};

struct stroke_job {
    struct job job;
    struct paint paint;
    struct box clip;
    enum stage stage;
    struct path path;
    struct point own_points[SHORT_PATH_POINTS];
    struct point *chords;
    struct survey survey;
    struct outline outline;
    void *parts;
    uint64_t *memory;
    struct tracing tracing;
    struct strips tiles, unpainted;
};

static void start_tiles(struct stroke_job *self, struct box bounds)
{
    self->tiles = (struct strips){bounds, coverage_rows(self->outline.smooth)};
    self->unpainted = (struct strips){BOX_EMPTY, 0};
    self->stage = STAGE_PAINT;
}

static bool next(struct job *job, struct box *box)
{
    struct stroke_job *self = (struct stroke_job *)job;
    if (self->stage == STAGE_SURVEY) {
        if (!survey_more(&self->survey, SEGMENTS_PER_STEP, self->clip, &self->outline, self->parts))
            start_tiles(self, self->survey.bounds);
        return true;
    }
    if (self->stage == STAGE_PAINT) {
        struct box tile;
        if (strips_next(&self->unpainted, box))
            return true;
        if (!strips_next(&self->tiles, &tile))
            return false;
        outline_start(&self->outline, &self->tracing, self->memory, tile);
        self->stage = STAGE_TRACE;
    }
    if (outline_trace(&self->outline, self->parts, &self->tracing, STEP_COST)) {
        const struct coverage *whole = &self->tracing.whole;
        struct box used = {whole->used.first, whole->tile.y0, whole->used.last, whole->tile.y1};
        self->unpainted = strips_of(used, box_area(used) * PIXEL_COST, STEP_COST);
        self->stage = STAGE_PAINT;
        strips_next(&self->unpainted, box);
    }
    return true;
}

static void paint(struct job *job, const struct surface *surface, struct box box)
{
    const struct stroke_job *self = (struct stroke_job *)job;
    outline_paint(&self->outline, &self->tracing, &(struct painter){*surface, self->paint, box});
}

static void finish(struct job *job)
{
    struct stroke_job *self = (struct stroke_job *)job;
    free(self->memory);
    free(self->parts);
    free(self->chords);
}

/* Only the pages that are used ever become resident. */
static void *allocate(struct stroke_job *self, size_t size)
{
    self->job.size += size;
    return malloc(size);
}

static bool start_arc(struct stroke_job *self, const struct primitive *primitive)
{
    self->parts = allocate(self, sizeof(struct arc));
    if (self->parts)
        start_tiles(self, arc_outline(&self->outline, self->parts, primitive));
    return self->parts;
}

static bool start_path(struct stroke_job *self, const struct primitive *primitive)
{
    const struct shape *shape = primitive->shape;
    struct pen pen = *primitive->pen;
    if (primitive->kind == PRIMITIVE_STROKE_ELLIPSE) {
        self->chords = allocate(self, chords_count(&shape->curve) * sizeof *self->chords);
        if (!self->chords)
            return false;
        self->path = chords_path(self->chords, shape->points[0], &shape->curve);
        pen.join = JOIN_ROUND;
    } else {
        self->path = path_kept(primitive->path, self->own_points);
    }
    self->survey = survey_start(&self->outline, &pen, &self->path);
    self->parts = allocate(self, path_segments(&self->path) * sizeof(struct segment));
    return self->parts;
}

struct job *stroke_job_create(const struct primitive *primitive)
{
    static const struct job_kind kind = {next, paint, finish};
    struct stroke_job *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->job = (struct job){&kind, sizeof *self, BOX_EMPTY};
    self->paint = primitive->paint;
    self->clip = primitive->clip;
    if (primitive->kind == PRIMITIVE_STROKE_ARC ? start_arc(self, primitive)
                                                : start_path(self, primitive)) {
        size_t size = coverage_size(box_width(self->clip), self->outline.smooth);
        self->memory = allocate(self, self->path.avoids ? 2 * size : size);
    }
    if (self->memory)
        return &self->job;
    job_destroy(&self->job);
    return NULL;
}
