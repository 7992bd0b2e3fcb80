/* The span writer in which every shape ends. It knows the clip, the blend and the damage. */
#pragma once

#include "raster/bitmap.h"
#include "raster/shape.h"

struct painter {
    struct canvas *canvas;
    const struct pen *pen;
    struct box clip; /* inside the surface; may be empty */
    uint32_t pixel;  /* the pen's colour, packed */
    bool stores;     /* whole pixels are plain stores, so painting one twice does no harm */
    bool muted;      /* spans only count as painted */
    struct bitmap painted;
    struct figure *figure; /* a stroke that is prepared, and not yet painted */
    /* The last blend, since neighbours are often alike. */
    struct {
        uint32_t under, result;
        float coverage;
    } last;
};

struct painter painter_for(struct canvas *canvas, const struct pen *pen);
void painter_finish(struct painter *painter);

/* Narrows the clip to a box that holds the whole shape. False if nothing is left. */
bool painter_narrow(struct painter *painter, struct box bounds);
/* From now on, spans blend no pixel twice. The clip is not empty. False when memory runs out. */
bool painter_paint_once(struct painter *painter);

/* These clip, and take empty spans and boxes. */
void painter_span(struct painter *painter, int32_t y, int32_t x0, int32_t x1);
void painter_box(struct painter *painter, struct box box);
/* Paints a share, from 0 to 1, of each pixel. */
void painter_shade(struct painter *painter, int32_t y, int32_t x0, int32_t x1, float coverage);

/* For what was drawn inside the clip by other means. */
void painter_damage(const struct painter *painter, struct box box);
