#include "primitive.h"

#include <stdlib.h>

enum {
    BLEND_COST = 2,
};

static void be_box(struct primitive *primitive, struct box box)
{
    primitive->kind = PRIMITIVE_BOX;
    primitive->clip = box_intersect(primitive->clip, box);
}

static void be_path(struct primitive *primitive, struct path path)
{
    primitive->kind = pen_is_thin(primitive->pen) ? PRIMITIVE_THIN_PATH : PRIMITIVE_STROKE_PATH;
    primitive->path = path;
}

static void be_point(struct primitive *primitive, struct point point)
{
    if (primitive->pen->width > FIXED_ONE) {
        primitive->own_points[0] = primitive->own_points[1] = point;
        be_path(primitive, (struct path){.points = primitive->own_points, .count = 2});
    } else if (primitive->pen->antialias) {
        primitive->kind = PRIMITIVE_SMOOTH_POINT;
    } else {
        be_box(primitive, points_bounds(&point, 1, 0));
    }
}

static void be_curve(struct primitive *primitive, const struct curve *curve, bool is_arc)
{
    primitive->sweep = is_arc ? sweep_between(curve->from, curve->to) : SWEEP_WHOLE;
    if (pen_is_thin(primitive->pen))
        primitive->kind = PRIMITIVE_THIN_CURVE;
    else if (is_arc || curve->radius_x == curve->radius_y)
        primitive->kind = PRIMITIVE_STROKE_ARC;
    else
        primitive->kind = PRIMITIVE_STROKE_ELLIPSE;
}

static void be_trail(struct primitive *primitive, const struct trail *trail, struct point next)
{
    if (trail->count > 0 && point_equals(trail->here, next))
        be_box(primitive, BOX_EMPTY);
    else
        be_path(primitive, path_of_trail(trail, primitive->pen, next, primitive->own_points));
}

/* Clockwise from the top left, so that the order of the corners does not move the dashes. */
static void be_rect(struct primitive *primitive, struct point a, struct point b)
{
    struct box box = box_between(a.x, a.y, b.x, b.y);
    struct point *corners = primitive->own_points;
    const struct pen *pen = primitive->pen;
    corners[0] = (struct point){box.x0, box.y0};
    corners[1] = (struct point){box.x1, box.y0};
    corners[2] = (struct point){box.x1, box.y1};
    corners[3] = (struct point){box.x0, box.y1};
    if ((a.x != b.x && a.y != b.y) || pen->join != JOIN_MITER || pen->dash.count > 0) {
        be_path(primitive, (struct path){.points = corners, .count = 4, .closed = true});
        return;
    }
    /* A flat rectangle still has square corners, where a path that turns right back has none. */
    primitive->own_pen = *pen;
    primitive->own_pen.cap = CAP_SQUARE;
    primitive->pen = &primitive->own_pen;
    corners[1] = corners[2];
    be_path(primitive, (struct path){.points = corners, .count = 2});
}

static void choose_kind(struct primitive *primitive, const struct shape *shape)
{
    const struct point *points = shape->points;
    bool smooths_fills = primitive->pen->antialias == ANTIALIAS_ALL;
    switch (shape->kind) {
    case SHAPE_CLEAR:
        primitive->paint = paint_of(primitive->pen->color, BLEND_OVER, primitive->surface->format);
        primitive->paint.stores = true;
        be_box(primitive, BOX_EVERYWHERE);
        break;
    case SHAPE_POINT:
        be_point(primitive, points[0]);
        break;
    case SHAPE_POLYLINE:
    case SHAPE_POLYGON:
        be_path(primitive, (struct path){.points = points,
                                         .count = shape->point_count,
                                         .closed = shape->kind == SHAPE_POLYGON});
        break;
    case SHAPE_TRAIL:
        be_trail(primitive, &shape->trail, points[0]);
        break;
    case SHAPE_RECT:
        be_rect(primitive, points[0], points[1]);
        break;
    case SHAPE_ELLIPSE:
    case SHAPE_ARC:
        be_curve(primitive, &shape->curve, shape->kind == SHAPE_ARC);
        break;
    case SHAPE_FILL_RECT:
        be_box(primitive, points_bounds(points, 2, 0));
        break;
    case SHAPE_FILL_ELLIPSE:
        primitive->kind = smooths_fills ? PRIMITIVE_SMOOTH_FILL : PRIMITIVE_FILL_ELLIPSE;
        break;
    case SHAPE_FILL_POLYGON:
        primitive->kind = smooths_fills ? PRIMITIVE_SMOOTH_FILL : PRIMITIVE_FILL_POLYGON;
        break;
    case SHAPE_FLOOD:
        primitive->kind = PRIMITIVE_FLOOD;
        break;
    case SHAPE_TEXT:
        primitive->kind = PRIMITIVE_TEXT;
        break;
    }
}

void primitive_init(struct primitive *primitive, const struct pen *pen, const struct shape *shape,
                    const struct surface *surface)
{
    primitive->kind = PRIMITIVE_BOX;
    primitive->pen = pen;
    primitive->shape = shape;
    primitive->surface = surface;
    primitive->source = NULL;
    primitive->paint = paint_of(pen->color, pen->blend, surface->format);
    primitive->clip = box_intersect(pen->clip, surface_bounds(surface));
    if (!box_is_empty(primitive->clip))
        choose_kind(primitive, shape);
}

uint64_t primitive_span_cost(const struct primitive *primitive, uint64_t pixels)
{
    if (!primitive->paint.stores)
        return pixels * BLEND_COST;
    return surface_is_sideways(primitive->surface) ? pixels * 2 : pixels / 4;
}

uint64_t primitive_band_count(const struct primitive *primitive, struct box box)
{
    const struct surface *surface = primitive->surface;
    int64_t bytes = surface_is_sideways(surface) ? (int64_t)box_width(box) * labs(surface->step_x)
                                                 : (int64_t)box_height(box) * labs(surface->step_y);
    return (uint64_t)bytes / BAND_BYTES + 2;
}
