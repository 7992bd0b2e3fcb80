/*
 * A shape and a pen, reduced to one of the few primitives that have code of their own, and what
 * that code shares. Costs are roughly nanoseconds.
 */
#pragma once

#include "../paint/painter.h"
#include "../path.h"
#include "raster/job.h"
#include "raster/prepared.h"
#include "raster/snapshot.h"

enum primitive_kind {
    PRIMITIVE_BOX, /* the whole clip */
    PRIMITIVE_SMOOTH_POINT,
    PRIMITIVE_THIN_PATH,   /* path */
    PRIMITIVE_THIN_CURVE,  /* sweep */
    PRIMITIVE_STROKE_PATH, /* path */
    PRIMITIVE_STROKE_ARC,  /* sweep */
    PRIMITIVE_STROKE_ELLIPSE,
    PRIMITIVE_FILL_ELLIPSE,
    PRIMITIVE_FILL_POLYGON,
    PRIMITIVE_SMOOTH_FILL, /* an ellipse or a polygon */
    PRIMITIVE_FLOOD,
    PRIMITIVE_TEXT,
    PRIMITIVE_COUNT,
};

/* It points into itself, so it is never copied. */
struct primitive {
    enum primitive_kind kind;
    const struct pen *pen;
    const struct shape *shape;
    const struct surface *surface;
    struct snapshot *source; /* of a flood */
    struct paint paint;
    struct box clip; /* inside the surface; only a box's may be empty */
    struct path path;
    struct sweep sweep;
    struct point own_points[SHORT_PATH_POINTS];
    struct pen own_pen;
};

void primitive_init(struct primitive *primitive, const struct pen *pen, const struct shape *shape,
                    const struct surface *surface);

/* The cost of painting so many pixels whole, in spans. */
uint64_t primitive_span_cost(const struct primitive *primitive, uint64_t pixels);
/* About how many of the renderer's bands meet a box. */
uint64_t primitive_band_count(const struct primitive *primitive, struct box box);

/* How every prepared shape starts. */
struct prepared {
    /* The painter's clip is inside the bounds, and is not empty. */
    void (*draw)(const struct prepared *prepared, const struct painter *painter,
                 struct workspace *workspace);
    struct box bounds;
    struct paint paint;
};

/* Describes a prepared shape of `size` bytes. False if it costs too much. */
static inline bool prepared_describe(const struct prepared *prepared, size_t size, uint64_t cost,
                                     struct preparation *preparation)
{
    size_t padded = (size + PREPARED_ALIGNMENT - 1) / PREPARED_ALIGNMENT * PREPARED_ALIGNMENT;
    *preparation = (struct preparation){prepared->bounds, (uint32_t)padded,
                                        cost < UINT32_MAX ? (uint32_t)cost : UINT32_MAX};
    return cost <= PREPARED_COST_LIMIT;
}

typedef bool prepare_function(const struct primitive *primitive, void *room,
                              struct preparation *preparation);
typedef struct job *job_function(const struct primitive *primitive);

/* Each primitive's own code, which dispatch.c chooses. */
prepare_function box_prepare, smooth_point_prepare, thin_path_prepare, thin_curve_prepare,
    solid_outline_prepare, stroke_path_prepare, stroke_arc_prepare, stroke_ellipse_prepare,
    ellipse_prepare, polygon_prepare, smooth_fill_prepare, text_prepare;
job_function thin_path_job_create, stroke_job_create, polygon_job_create, smooth_fill_job_create,
    flood_job_create, text_job_create;
/* For a polygon with these visible bounds. False if it is not monotone, or costs too much. */
bool monotone_prepare(const struct primitive *primitive, struct box bounds, void *room,
                      struct preparation *preparation);
