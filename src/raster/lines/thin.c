#include "raster/thin.h"

#include "raster/algorithms.h"
#include "raster/walk.h"

void thin_visit(enum algorithm algorithm, struct point from, struct point to,
                void (*visit)(void *data, int32_t x, int32_t y), void *data)
{
    struct walk walk;
    if (!thin_keeps_fractions(algorithm, from, to)) {
        algorithm_visit(algorithm, THIN_UNCLIPPED, thin_rounded(from, to), visit, data);
        return;
    }
    walk_between(from, to, THIN_UNCLIPPED, &walk);
    for (int32_t along = 0; along < walk.count; along++) {
        int32_t across = (int32_t)((walk.error + (int64_t)along * walk.minor) / walk.major);
        visit(data, walk_x(&walk, along, across), walk_y(&walk, along, across));
    }
}
