#include "raster/work.h"

#include "path.h"

uint64_t shape_work(const struct pen *pen, const struct shape *shape, struct box screen)
{
    bool is_path = shape->kind == SHAPE_POLYLINE || shape->kind == SHAPE_POLYGON;
    if (!is_path || (pen->width <= FIXED_ONE && !pen->antialias))
        return 0;
    struct path path = {.points = shape->points,
                        .count = shape->point_count,
                        .closed = shape->kind == SHAPE_POLYGON};
    struct box clip = box_intersect(pen->clip, screen);
    int32_t width = pen->width / FIXED_ONE + 1;
    double density = dash_density(&pen->dash);
    double rows = 0;
    for (size_t i = 0; i < path_segments(&path); i++) {
        struct point to = path_segment_end(&path, i);
        struct box line = box_between(fixed_round(path.points[i].x), fixed_round(path.points[i].y),
                                      fixed_round(to.x), fixed_round(to.y));
        struct box seen = box_intersect(box_grown(line, width / 2), clip);
        int32_t length = min32(max32(line.x1 - line.x0, line.y1 - line.y0),
                               max32(box_width(seen), box_height(seen)));
        rows += box_height(seen) + length * density * min32(width, box_height(seen));
    }
    return (uint64_t)rows;
}
