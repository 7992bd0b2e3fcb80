/* Each step renders one glyph, or a strip of a large one, into a block of coverage values. */
#include "../shape/primitive.h"

#include <stdlib.h>

#include "../shape/job_kind.h"
#include "raster/glyph_cache.h"
#include "text_walk.h"

enum {
    BLOCK_BYTES = 64 * 1024,
    SHAPING_BYTES = 512 * 1024,
};

struct text_job {
    struct job job;
    struct paint paint;
    bool smooth;
    /* The present glyph, its origin, and what is left of it. */
    struct glyph glyph;
    int32_t x, y;
    struct strips strips;
    struct bitmap painted; /* for a paint that blends: the pixels that were covered whole */
    struct box block;
    struct text_walk walk;
    uint8_t coverage[BLOCK_BYTES];
};

/* Moves towards the next glyph that may show. False at the end of the visible text. */
static bool find_glyph(struct text_job *self)
{
    const struct glyph *glyph = text_walk_next_glyph(&self->walk, &self->x, &self->y);
    if (!glyph)
        return text_walk_next_run(&self->walk);
    self->glyph = *glyph;
    struct box ink;
    self->walk.font->bounds(*glyph, self->smooth, &ink);
    ink = box_intersect(box_moved(ink, self->x, self->y), self->walk.clip);
    self->strips = strips_of(ink, box_area(ink), BLOCK_BYTES);
    return true;
}

static void take_ink(void *context, int32_t y, int32_t x0, int32_t x1, uint8_t coverage)
{
    struct text_job *self = context;
    struct box block = self->block;
    struct box span = box_intersect(box_moved((struct box){x0, y, x1, y}, self->x, self->y), block);
    if (box_is_empty(span))
        return;
    uint8_t *row = self->coverage + (ptrdiff_t)(span.y0 - block.y0) * box_width(block);
    if (coverage < UINT8_MAX || !self->painted.words) {
        memset(row + (span.x0 - block.x0), coverage, (size_t)box_width(span));
        return;
    }
    for (struct range range = range_before(span.x0);
         bitmap_next_range(&self->painted, span.y0, span.x1, false, &range);) {
        bitmap_set_range(&self->painted, span.y0, range.first, range.last);
        memset(row + (range.first - block.x0), coverage, (size_t)(range.last - range.first) + 1);
    }
}

static bool next(struct job *job, struct box *box)
{
    struct text_job *self = (struct text_job *)job;
    if (box_is_empty(self->strips.rest) && !find_glyph(self))
        return false;
    if (strips_next(&self->strips, &self->block)) {
        struct ink_sink sink = {box_moved(self->block, -self->x, -self->y), self->smooth, take_ink,
                                self};
        memset(self->coverage, 0, (size_t)box_area(self->block));
        self->walk.font->render(self->glyph, &sink);
        *box = self->block;
    }
    return true;
}

static void paint(struct job *job, const struct surface *surface, struct box box)
{
    const struct text_job *self = (struct text_job *)job;
    painter_coverage(&(struct painter){*surface, self->paint, box, NULL}, self->block,
                     self->coverage, (size_t)box_width(self->block));
}

static void finish(struct job *job)
{
    bitmap_finish(&((struct text_job *)job)->painted);
}

/*
 * A step cannot fail, and would leave out a glyph that the font has no memory for. So the job
 * starts only if there is room to shape a run, and for an aliased glyph of two squares at a bit a
 * pixel.
 */
static bool has_spare_memory(const struct pen *pen)
{
    size_t size = (size_t)pen->text_size;
    void *volatile spare = malloc(SHAPING_BYTES + (pen->antialias ? 0 : size * size / 4));
    bool has_it = spare != NULL;
    free(spare);
    return has_it;
}

struct job *text_job_create(const struct primitive *primitive)
{
    static const struct job_kind kind = {next, paint, finish};
    const struct pen *pen = primitive->pen;
    struct text_job *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    memset(self, 0, offsetof(struct text_job, walk));
    self->job = (struct job){&kind, sizeof *self, BOX_EMPTY};
    self->paint = primitive->paint;
    self->smooth = pen->antialias;
    self->strips.rest = BOX_EMPTY;
    text_walk_start(&self->walk, primitive);
    if (box_is_empty(self->walk.clip))
        return &self->job;
    glyph_cache_make_room(pen->font->cache);
    self->job.size += self->paint.stores ? 0 : bitmap_size(self->walk.clip);
    if ((self->paint.stores || bitmap_init(&self->painted, self->walk.clip)) &&
        has_spare_memory(pen))
        return &self->job;
    finish(&self->job);
    free(self);
    return NULL;
}
