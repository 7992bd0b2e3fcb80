#include "raster/thin.h"

#include "raster/algorithms.h"
#include "raster/walk.h"

void thin_visit(enum algorithm algorithm, struct point from, struct point to,
                void (*visit)(void *data, int32_t x, int32_t y), void *data)
{
    const int32_t far = 2 * COORDINATE_REACH;
    const struct box everywhere = {-far, -far, far, far};
    struct walk walk;
    if (!thin_keeps_fractions(algorithm, from, to)) {
        algorithm_visit(algorithm, everywhere, thin_rounded(from, to), visit, data);
        return;
    }
    walk_between(from, to, everywhere, &walk);
    for (int32_t along = 0; along < walk.count; along++) {
        int32_t across = (int32_t)((walk.error + (int64_t)along * walk.minor) / walk.major);
        visit(data, walk.x + walk.sign_x * (walk.steep ? across : along),
              walk.y + walk.sign_y * (walk.steep ? along : across));
    }
}
