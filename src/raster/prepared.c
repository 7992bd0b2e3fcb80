#include "raster/prepared.h"

#include "dispatch.h"

bool shape_prepare(const struct pen *pen, const struct shape *shape, const struct surface *surface,
                   void *room, struct preparation *preparation)
{
    struct primitive primitive;
    primitive_init(&primitive, pen, shape, surface);
    prepare_function *prepare = primitive_codes[primitive.kind].prepare;
    return prepare && prepare(&primitive, room, preparation);
}

void prepared_draw(const void *prepared, struct workspace *workspace, const struct surface *surface,
                   struct box band)
{
    const struct prepared *shape = prepared;
    struct painter painter = {*surface, shape->paint, box_intersect(shape->bounds, band)};
    if (!box_is_empty(painter.clip))
        shape->draw(shape, &painter, workspace);
}
