#include "raster/figure.h"

#include <stdlib.h>

enum {
    PARTS_PER_STEP = 4096,
    PIECES_PER_STEP = 64,
};

struct figure {
    struct pen pen;
    struct nib nib;
    struct outline outline;
    struct mask mask, painted;
    size_t next_part; /* to trace in the present band */
};

struct vector figure_place(struct point anchor, struct point point)
{
    return (struct vector){(double)point.x / FIXED_ONE - fixed_round(anchor.x),
                           (double)point.y / FIXED_ONE - fixed_round(anchor.y)};
}

/* The coverage that takes a pixel from `before` to `after`; exact for an opaque pen. */
static float coverage_to_add(const struct pen *pen, float before, float after)
{
    if (after <= before)
        return 0;
    float opacity = pen->blend == BLEND_OVER ? (float)pen->color.alpha / CHANNEL_MAX : 1;
    return (after - before) / (1 - before * opacity);
}

static void paint_run(struct painter *painter, const struct mask *mask, const struct mask *painted,
                      int32_t y, struct run run, float ink)
{
    for (int32_t x = run.x0; x <= run.x1;) {
        int32_t last = painted ? x : max32(x, bitmap_find(&mask->full, y, x, run.x1, false) - 1);
        float coverage = ink * mask_coverage(mask, x, y);
        if (painted)
            coverage = coverage_to_add(painter->pen, ink * mask_coverage(painted, x, y), coverage);
        painter_shade(painter, y, x, last, coverage);
        x = last + 1;
    }
}

static void paint_band(const struct figure *figure, struct canvas *canvas)
{
    const struct mask *mask = &figure->mask;
    const struct mask *painted = figure->outline.painted > 0 ? &figure->painted : NULL;
    struct painter painter = painter_for(canvas, &figure->pen);
    for (int32_t y = mask->band.y0; y <= mask->band.y1; y++) {
        for (struct run run = run_before(mask->used.x0);
             bitmap_next_run(&mask->touched, y, mask->used.x1, true, &run);)
            paint_run(&painter, mask, painted, y, run, figure->nib.ink);
    }
    painter_finish(&painter);
}

bool figure_step(struct figure *figure, struct canvas *canvases, size_t count)
{
    const struct outline *outline = &figure->outline;
    size_t piece_limit = figure->mask.pieces + PIECES_PER_STEP;
    for (size_t parts = 0; figure->next_part < outline->count; figure->next_part++, parts++) {
        if (parts == PARTS_PER_STEP || figure->mask.pieces >= piece_limit)
            return true;
        outline->trace(&figure->nib, &figure->mask, outline->parts, figure->next_part);
        if (figure->next_part < outline->painted)
            outline->trace(&figure->nib, &figure->painted, outline->parts, figure->next_part);
    }
    for (size_t i = 0; i < count; i++)
        paint_band(figure, &canvases[i]);
    figure->next_part = 0;
    if (outline->painted > 0)
        mask_next_band(&figure->painted, figure->pen.clip.y1);
    return mask_next_band(&figure->mask, figure->pen.clip.y1);
}

bool figure_begin(struct painter *painter, struct outline outline, struct box bounds)
{
    bool is_visible = painter_narrow(painter, bounds);
    struct figure *figure = is_visible ? malloc(sizeof *figure) : NULL;
    if (!figure) {
        free(outline.parts);
        return !is_visible;
    }
    *figure = (struct figure){.pen = *painter->pen, .outline = outline};
    figure->pen.clip = painter->clip;
    figure->nib = nib_of(&figure->pen);
    bool smooth = figure->pen.antialias;
    if (!mask_init(&figure->mask, painter->clip, outline.anchor, smooth) ||
        (outline.painted > 0 &&
         !mask_init(&figure->painted, painter->clip, outline.anchor, smooth))) {
        figure_destroy(figure);
        return false;
    }
    painter->figure = figure;
    return true;
}

void figure_destroy(struct figure *figure)
{
    if (!figure)
        return;
    mask_finish(&figure->painted);
    mask_finish(&figure->mask);
    free(figure->outline.parts);
    free(figure);
}
