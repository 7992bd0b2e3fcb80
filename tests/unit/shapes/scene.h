/* What the shape tests share: short ways to draw, and random shapes with random pens. */
#pragma once

#include "../support.h"
#include "raster/shape.h"

enum {
    SCENE_POINTS = 7,
    SHAPE_KINDS = SHAPE_TEXT + 1,
    WHITE = 0xffffff,
};

/* In pixels, which may have fractions. */
fixed pixels(double value);
struct point at(double x, double y);

/* A black xrgb8888 surface. */
struct guarded canvas_create(int32_t width, int32_t height);
uint32_t rgb_at(const struct guarded *canvas, int32_t x, int32_t y);
/* The sum of the green channel in linear light, in white pixels. */
double total_light(const struct guarded *canvas);
/* `picture` has a string for each row, with # for white and . for black. */
void assert_picture(const struct guarded *canvas, const char *const *picture);

/* Draws a prepared shape in bands of this size. False if it needs a job. */
bool draw_by_bands(const struct guarded *canvas, const struct pen *pen, struct shape shape,
                   int32_t columns, int32_t rows, struct box *damage);

/* These fail the test if drawing fails, and return a box that holds every change. */
struct box draw_by_job(const struct guarded *canvas, const struct pen *pen, struct shape shape);
struct box draw_shape(const struct guarded *canvas, const struct pen *pen, struct shape shape);
struct box draw_points(const struct guarded *canvas, const struct pen *pen, enum shape_kind kind,
                       const struct point *points, size_t count);
struct box draw_line(const struct guarded *canvas, const struct pen *pen, struct point from,
                     struct point to);
struct box draw_curve(const struct guarded *canvas, const struct pen *pen, enum shape_kind kind,
                      struct point centre, struct curve curve);
/* As `move` and then `to`. */
void draw_trail(const struct guarded *canvas, const struct pen *pen, const struct point *points,
                size_t count);

struct scene {
    struct pen pen;
    enum shape_kind kind;
    struct point points[SCENE_POINTS];
    size_t count;
    struct curve curve;
};

/* Whole, on a half or anywhere, up to `margin` pixels outside the box. */
struct point random_point(uint64_t *seed, struct box box, int32_t margin);
/* Most scenes show in `view`; some reach the limits of size and place. */
struct scene random_scene(uint64_t *seed, enum shape_kind kind, struct box view, struct font *font);
struct scene scene_moved(struct scene scene, int32_t dx, int32_t dy);
/* Of a trail, this draws only the last step. */
struct shape scene_shape(const struct scene *scene);
