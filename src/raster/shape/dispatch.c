/* Hands each shape to the code of its primitive, to be prepared or to become a job. */
#include "job_kind.h"

static const struct primitive_code {
    prepare_function *prepare; /* NULL if the primitive always needs a job */
    job_function *job_create;  /* NULL if strip_job_create() can draw it */
} codes[PRIMITIVE_COUNT] = {
    [PRIMITIVE_BOX] = {box_prepare, NULL},
    [PRIMITIVE_SMOOTH_POINT] = {smooth_point_prepare, NULL},
    [PRIMITIVE_THIN_PATH] = {thin_path_prepare, thin_path_job_create},
    [PRIMITIVE_THIN_CURVE] = {thin_curve_prepare, NULL},
    [PRIMITIVE_STROKE_PATH] = {stroke_path_prepare, stroke_job_create},
    [PRIMITIVE_STROKE_ARC] = {stroke_arc_prepare, stroke_job_create},
    [PRIMITIVE_STROKE_ELLIPSE] = {stroke_ellipse_prepare, stroke_job_create},
    [PRIMITIVE_FILL_ELLIPSE] = {ellipse_prepare, NULL},
    [PRIMITIVE_FILL_POLYGON] = {polygon_prepare, polygon_job_create},
    [PRIMITIVE_SMOOTH_FILL] = {smooth_fill_prepare, smooth_fill_job_create},
    [PRIMITIVE_FLOOD] = {NULL, flood_job_create},
    [PRIMITIVE_TEXT] = {text_prepare, text_job_create},
};

bool shape_prepare(const struct pen *pen, const struct shape *shape, const struct surface *surface,
                   void *room, struct preparation *preparation)
{
    struct primitive primitive;
    primitive_init(&primitive, pen, shape, surface);
    prepare_function *prepare = codes[primitive.kind].prepare;
    return prepare && prepare(&primitive, room, preparation);
}

struct box prepared_bounds(const void *prepared)
{
    return ((const struct prepared *)prepared)->bounds;
}

void prepared_draw(const void *prepared, struct workspace *workspace, const struct surface *surface,
                   uint8_t *scanout, struct box band)
{
    const struct prepared *shape = prepared;
    struct painter painter = {*surface, shape->paint, box_intersect(shape->bounds, band), scanout};
    if (!box_is_empty(painter.clip))
        shape->draw(shape, &painter, workspace);
}

struct job *shape_job_create(const struct pen *pen, const struct shape *shape,
                             const struct surface *surface, struct snapshot *source)
{
    struct primitive primitive;
    primitive_init(&primitive, pen, shape, surface);
    primitive.source = source;
    if (source && primitive.kind != PRIMITIVE_FLOOD)
        source->needed = BOX_EMPTY;
    const struct primitive_code *code = &codes[primitive.kind];
    return code->job_create ? code->job_create(&primitive)
                            : strip_job_create(&primitive, code->prepare);
}
