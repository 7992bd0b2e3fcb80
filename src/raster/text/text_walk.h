/* Goes through the glyphs of a line that may show, a run at a time. */
#pragma once

#include "../shape/primitive.h"
#include "raster/font.h"

enum {
    /* Glyphs that take no room are piled no higher than this, or one spot could take hours. */
    PILE_LIMIT = 8,
};

struct text_walk {
    struct font *font;
    struct lettering rest;
    struct box clip;  /* holds all that the line may paint */
    int32_t overhang; /* how far a glyph's ink may stray from its own cell */
    int64_t pen_x;
    int32_t top;
    size_t piled, taken;
    struct glyph_run run;
};

static inline void text_walk_start(struct text_walk *walk, const struct primitive *primitive)
{
    const struct pen *pen = primitive->pen;
    const struct shape *shape = primitive->shape;
    int32_t height = pen->font ? pen->font->metrics(pen->font, pen->text_size).height : 0;
    walk->font = pen->font;
    walk->rest = (struct lettering){shape->text, shape->text_length, pen->text_size};
    walk->overhang = 2 * height + 2;
    walk->pen_x = fixed_round(shape->points[0].x);
    walk->top = fixed_round(shape->points[0].y);
    walk->piled = walk->taken = walk->run.count = 0;
    /* Stacked accents may leave the line, but not by more than its height. */
    struct box rows = {INT32_MIN, walk->top - height, INT32_MAX, walk->top + 2 * height};
    walk->clip = height > 0 ? box_intersect(primitive->clip, rows) : BOX_EMPTY;
}

static inline bool text_walk_is_past_clip(const struct text_walk *walk)
{
    return walk->pen_x - walk->overhang > walk->clip.x1;
}

/* False at the end of the visible text. */
static inline bool text_walk_next_run(struct text_walk *walk)
{
    walk->taken = walk->run.count = 0;
    return !box_is_empty(walk->clip) && !text_walk_is_past_clip(walk) &&
           walk->font->lay_out(walk->font, &walk->rest, &walk->run);
}

/* The run's next glyph, and its origin on the surface. NULL if it has no more. */
static inline const struct glyph *text_walk_next_glyph(struct text_walk *walk, int32_t *x,
                                                       int32_t *y)
{
    while (walk->taken < walk->run.count && !text_walk_is_past_clip(walk)) {
        const struct placed_glyph *placed = &walk->run.glyphs[walk->taken++];
        int64_t pen_x = walk->pen_x;
        walk->pen_x += placed->advance;
        walk->piled = placed->advance == 0 ? walk->piled + 1 : 0;
        if (walk->piled <= PILE_LIMIT && walk->pen_x + walk->overhang >= walk->clip.x0) {
            *x = (int32_t)pen_x + placed->x;
            *y = walk->top + placed->y;
            return &placed->glyph;
        }
    }
    return NULL;
}

static inline struct box box_moved(struct box box, int32_t dx, int32_t dy)
{
    return box_is_empty(box) ? box
                             : (struct box){box.x0 + dx, box.y0 + dy, box.x1 + dx, box.y1 + dy};
}
