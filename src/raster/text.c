/* Each step renders one glyph, or a strip of a large one, into a block of coverage values. */
#include "text.h"

#include <stdlib.h>

#include "job_kind.h"
#include "raster/font.h"
#include "strips.h"

enum {
    /* Glyphs that take no room are piled no higher than this, or one spot could take hours. */
    PILE_LIMIT = 8,
    CHARACTERS_PER_STEP = 4096,
    BLOCK_BYTES = 64 * 1024,
};

struct text_job {
    struct job job;
    struct paint paint;
    struct box clip;
    struct font *font;
    bool smooth;
    struct lettering rest;
    int64_t next_x;
    size_t piled;
    /* The present glyph, the top left of its cell, and what is left of it. */
    struct glyph glyph;
    int32_t x, y;
    struct strips strips;
    struct bitmap painted; /* for a paint that blends: the pixels that were covered whole */
    struct box block;
    uint8_t coverage[BLOCK_BYTES];
};

static struct box moved(struct box box, int32_t dx, int32_t dy)
{
    return box_is_empty(box) ? box
                             : (struct box){box.x0 + dx, box.y0 + dy, box.x1 + dx, box.y1 + dy};
}

/* Moves towards the next glyph that may show. False at the end of the visible text. */
static bool find_glyph(struct text_job *self)
{
    /* How far a glyph's ink may stray from its own cell. */
    int32_t overhang = 2 * self->rest.height + 2;
    for (size_t count = 0; count < CHARACTERS_PER_STEP; count++) {
        int64_t x = self->next_x;
        if (x - overhang > self->clip.x1 ||
            !self->font->next(self->font, &self->rest, &self->glyph))
            return false;
        self->next_x += self->glyph.advance;
        self->piled = self->glyph.advance == 0 ? self->piled + 1 : 0;
        if (self->piled <= PILE_LIMIT && self->next_x + overhang >= self->clip.x0) {
            self->x = (int32_t)x;
            struct box ink = self->font->bounds(self->font, self->glyph, self->smooth);
            ink = box_intersect(moved(ink, self->x, self->y), self->clip);
            self->strips = strips_of(ink, box_area(ink), BLOCK_BYTES);
            break;
        }
    }
    return true;
}

static void take_ink(void *context, int32_t y, int32_t x0, int32_t x1, uint8_t coverage)
{
    struct text_job *self = context;
    struct box block = self->block;
    struct box span = box_intersect(moved((struct box){x0, y, x1, y}, self->x, self->y), block);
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
    if (box_is_empty(self->clip) || (box_is_empty(self->strips.rest) && !find_glyph(self)))
        return false;
    if (strips_next(&self->strips, &self->block)) {
        struct ink_sink sink = {moved(self->block, -self->x, -self->y), self->smooth, take_ink,
                                self};
        memset(self->coverage, 0, (size_t)box_area(self->block));
        self->font->render(self->font, self->glyph, &sink);
        *box = self->block;
    }
    return true;
}

static void paint(struct job *job, const struct surface *surface, struct box box)
{
    const struct text_job *self = (struct text_job *)job;
    painter_coverage(&(struct painter){*surface, self->paint, box}, self->block, self->coverage,
                     (size_t)box_width(self->block));
}

static void finish(struct job *job)
{
    bitmap_finish(&((struct text_job *)job)->painted);
}

struct job *text_job_create(const struct primitive *primitive)
{
    static const struct job_kind kind = {next, paint, finish};
    const struct pen *pen = primitive->pen;
    const struct shape *shape = primitive->shape;
    struct text_job *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    memset(self, 0, offsetof(struct text_job, coverage));
    self->job = (struct job){&kind, sizeof *self, BOX_EMPTY};
    self->paint = primitive->paint;
    self->font = pen->font;
    self->smooth = pen->antialias;
    self->rest = (struct lettering){shape->text, shape->text_length, pen->text_size};
    self->next_x = fixed_round(shape->points[0].x);
    self->y = fixed_round(shape->points[0].y);
    self->strips.rest = BOX_EMPTY;
    /* Stacked accents may leave the line, but not by more than its height. */
    struct box rows = {INT32_MIN, self->y - pen->text_size, INT32_MAX,
                       self->y + 2 * pen->text_size};
    self->clip = pen->font ? box_intersect(primitive->clip, rows) : BOX_EMPTY;
    if (self->paint.stores || box_is_empty(self->clip))
        return &self->job;
    self->job.size += bitmap_size(self->clip);
    if (bitmap_init(&self->painted, self->clip))
        return &self->job;
    free(self);
    return NULL;
}
