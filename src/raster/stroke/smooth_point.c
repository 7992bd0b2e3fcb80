/* An antialiased one-pixel square, shared exactly among the four pixels under it. */
#include "../shape/primitive.h"

struct smooth_point {
    struct prepared prepared;
    struct point point;
    float ink;
};

static void draw(const struct prepared *prepared, const struct painter *painter,
                 struct workspace *workspace)
{
    const struct smooth_point *self = (const void *)prepared;
    struct point point = self->point;
    float right = (float)(point.x & (FIXED_ONE - 1)) / FIXED_ONE;
    float lower = (float)(point.y & (FIXED_ONE - 1)) / FIXED_ONE;
    uint32_t places[4 + LIST_SLACK] = {0};
    float shares[4 + LIST_SLACK] = {0};
    size_t count = 0;
    (void)workspace;
    for (int32_t corner = 0; corner < 4; corner++) {
        int32_t x = (point.x >> FIXED_SHIFT) + corner % 2;
        float area = (corner % 2 ? right : 1 - right) * (corner / 2 ? lower : 1 - lower);
        int32_t y = (point.y >> FIXED_SHIFT) + corner / 2;
        places[count] = place_of(x, y);
        shares[count] = self->ink * area;
        count += area > 0 && box_contains(painter->clip, x, y);
    }
    painter_pixels(painter, places, shares, count);
}

bool smooth_point_prepare(const struct primitive *primitive, void *room,
                          struct preparation *preparation)
{
    struct smooth_point *self = room;
    struct point point = primitive->shape->points[0];
    int32_t x = point.x >> FIXED_SHIFT;
    int32_t y = point.y >> FIXED_SHIFT;
    struct box bounds = box_intersect((struct box){x, y, x + 1, y + 1}, primitive->clip);
    *self = (struct smooth_point){
        {draw, bounds, primitive->paint}, point, (float)primitive->pen->width / FIXED_ONE};
    return prepared_describe(&self->prepared, sizeof *self, 200, preparation);
}
