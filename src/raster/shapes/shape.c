#include "raster/shape.h"

#include "raster/fill.h"
#include "raster/font.h"
#include "raster/oval.h"
#include "raster/stroke.h"
#include "raster/thin.h"

static bool is_thin_aliased(const struct pen *pen)
{
    return pen->width <= FIXED_ONE && !pen->antialias;
}

static bool draw_path(struct painter *painter, struct path path)
{
    return is_thin_aliased(painter->pen) ? thin_path(painter, &path) : stroke_path(painter, &path);
}

/* A one-pixel square, shared exactly among the four pixels under it. */
static void spread_point(struct painter *painter, struct point point)
{
    float ink = (float)painter->pen->width / FIXED_ONE;
    float right = (float)(point.x & (FIXED_ONE - 1)) / FIXED_ONE;
    float lower = (float)(point.y & (FIXED_ONE - 1)) / FIXED_ONE;
    for (int32_t corner = 0; corner < 4; corner++) {
        int32_t x = (point.x >> FIXED_SHIFT) + corner % 2;
        float area = (corner % 2 ? right : 1 - right) * (corner / 2 ? lower : 1 - lower);
        painter_shade(painter, (point.y >> FIXED_SHIFT) + corner / 2, x, x, ink * area);
    }
}

static bool draw_point(struct painter *painter, struct point point)
{
    if (painter->pen->width > FIXED_ONE)
        return draw_path(painter,
                         (struct path){.points = (struct point[]){point, point}, .count = 2});
    if (painter->pen->antialias)
        spread_point(painter, point);
    else
        painter_span(painter, fixed_round(point.y), fixed_round(point.x), fixed_round(point.x));
    return true;
}

static bool draw_curve(struct painter *painter, const struct shape *shape)
{
    const struct curve *curve = &shape->curve;
    bool is_arc = shape->kind == SHAPE_ARC;
    struct sweep sweep = is_arc ? sweep_between(curve->from, curve->to) : SWEEP_WHOLE;
    if (is_thin_aliased(painter->pen)) {
        oval_outline(painter, shape->points[0], curve, sweep);
        return true;
    }
    return is_arc ? stroke_arc(painter, shape->points[0], curve->radius_x, sweep)
                  : stroke_ellipse(painter, shape->points[0], curve);
}

static bool draw_trail(struct painter *painter, const struct trail *trail, struct point next)
{
    struct point points[TRAIL_MEMORY + 2];
    if (trail->count > 0 && distance_between(trail->here, next) == 0)
        return true;
    return draw_path(painter, path_of_trail(trail, painter->pen, next, points));
}

/* Clockwise from the top left, so that the order of the corners does not move the dashes. */
static bool draw_rect(struct painter *painter, struct point a, struct point b)
{
    struct box box = box_between(a.x, a.y, b.x, b.y);
    struct point corners[] = {
        {box.x0, box.y0}, {box.x1, box.y0}, {box.x1, box.y1}, {box.x0, box.y1}};
    struct path path = {.points = corners, .count = 4, .closed = true};
    const struct pen *pen = painter->pen;
    struct pen squared = *pen;
    if ((a.x != b.x && a.y != b.y) || squared.join != JOIN_MITER || squared.dash.count > 0)
        return draw_path(painter, path);

    /* A flat rectangle still has square corners, where a path that turns right back has none. */
    squared.cap = CAP_SQUARE;
    corners[1] = corners[2];
    painter->pen = &squared;
    bool drawn = draw_path(painter, (struct path){.points = corners, .count = 2});
    painter->pen = pen;
    return drawn;
}

struct text_target {
    struct painter *painter;
    int32_t x, y;
};

static void paint_ink(void *context, int32_t y, int32_t x0, int32_t x1, uint8_t coverage)
{
    const struct text_target *target = context;
    painter_shade(target->painter, target->y + y, target->x + x0, target->x + x1,
                  (float)coverage / UINT8_MAX);
}

static bool draw_text(struct painter *painter, const struct shape *shape)
{
    const struct pen *pen = painter->pen;
    int32_t x = fixed_round(shape->points[0].x);
    int32_t y = fixed_round(shape->points[0].y);
    /* Stacked accents may leave the line, but not by more than its height. */
    struct box rows = {INT32_MIN, y - pen->text_size, INT32_MAX, y + 2 * pen->text_size};
    if (!pen->font || !painter_narrow(painter, rows))
        return true;
    if (!painter_paint_once(painter))
        return false;

    struct box clip = painter->clip;
    struct text_target target = {painter, x, y};
    struct ink_sink sink = {
        {clip.x0 - x, clip.y0 - y, clip.x1 - x, clip.y1 - y}, pen->antialias, paint_ink, &target};
    struct lettering lettering = {shape->text, shape->text_length, pen->text_size};
    pen->font->render(pen->font, lettering, &sink);
    return true;
}

static bool draw(struct painter *painter, const struct shape *shape)
{
    const struct point *points = shape->points;
    switch (shape->kind) {
    case SHAPE_CLEAR:
        painter->stores = true;
        painter_box(painter, painter->clip);
        return true;
    case SHAPE_POINT:
        return draw_point(painter, points[0]);
    case SHAPE_POLYLINE:
    case SHAPE_POLYGON:
        return draw_path(painter, (struct path){.points = points,
                                                .count = shape->point_count,
                                                .closed = shape->kind == SHAPE_POLYGON});
    case SHAPE_TRAIL:
        return draw_trail(painter, &shape->trail, points[0]);
    case SHAPE_RECT:
        return draw_rect(painter, points[0], points[1]);
    case SHAPE_ELLIPSE:
    case SHAPE_ARC:
        return draw_curve(painter, shape);
    case SHAPE_FILL_ELLIPSE:
        oval_fill(painter, points[0], &shape->curve);
        return true;
    case SHAPE_FILL_RECT:
        painter_box(painter, points_bounds(points, 2, 0));
        return true;
    case SHAPE_FILL_POLYGON:
        return fill_polygon(painter, points, shape->point_count);
    case SHAPE_FLOOD:
        return fill_flood(painter, fixed_round(points[0].x), fixed_round(points[0].y));
    case SHAPE_TEXT:
        return draw_text(painter, shape);
    }
    return true;
}

bool shape_begin(struct canvas *canvas, const struct pen *pen, const struct shape *shape,
                 struct figure **rest)
{
    struct painter painter = painter_for(canvas, pen);
    bool drawn = box_is_empty(painter.clip) || draw(&painter, shape);
    *rest = painter.figure;
    painter_finish(&painter);
    return drawn;
}

bool shape_draw(struct canvas *canvas, const struct pen *pen, const struct shape *shape)
{
    struct figure *rest;
    bool drawn = shape_begin(canvas, pen, shape, &rest);
    while (rest && figure_step(rest, canvas, 1))
        continue;
    figure_destroy(rest);
    return drawn;
}
