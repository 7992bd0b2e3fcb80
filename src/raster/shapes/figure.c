#include "raster/figure.h"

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

static void paint_band(struct painter *painter, const struct figure *figure, struct mask *mask,
                       struct mask *painted)
{
    figure->trace(figure->nib, mask, figure->outline);
    if (painted)
        figure->trace(figure->nib, painted, figure->painted);
    for (int32_t y = mask->band.y0; y <= mask->band.y1; y++) {
        for (struct run run = run_before(mask->used.x0);
             bitmap_next_run(&mask->touched, y, mask->used.x1, true, &run);)
            paint_run(painter, mask, painted, y, run, figure->nib->ink);
    }
}

bool figure_paint(struct painter *painter, const struct figure *figure)
{
    struct box clip = painter->clip;
    bool smooth = painter->pen->antialias;
    struct mask mask;
    struct mask painted = {0};
    bool allocated = mask_init(&mask, clip, figure->anchor, smooth) &&
                     (!figure->painted || mask_init(&painted, clip, figure->anchor, smooth));
    for (bool more = allocated; more; more = mask_next_band(&mask, clip.y1)) {
        paint_band(painter, figure, &mask, figure->painted ? &painted : NULL);
        if (figure->painted)
            mask_next_band(&painted, clip.y1);
    }
    mask_finish(&painted);
    mask_finish(&mask);
    return allocated;
}
