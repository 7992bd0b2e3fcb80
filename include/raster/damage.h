/* The parts of a picture that have changed, as a few boxes. Zeroed, there are none. */
#pragma once

#include <stddef.h>

#include "raster/geometry.h"

enum {
    DAMAGE_BOXES = 16,
};

/* The boxes are on a surface and are not empty. They may overlap, and hold unchanged pixels. */
struct damage {
    size_t count;
    struct box boxes[DAMAGE_BOXES];
};

/* The box is on a surface, or empty. Boxes merge when that adds few pixels, or room runs out. */
void damage_add(struct damage *damage, struct box box);
void damage_join(struct damage *damage, const struct damage *more);
/* One box round them all. */
struct box damage_bounds(const struct damage *damage);
/*
 * Takes out about so many pixels, in whole rows of a box, or whole columns if `is_sideways`. The
 * result is empty only if nothing was left.
 */
struct damage damage_take(struct damage *damage, uint64_t pixels, bool is_sideways);

static inline struct damage damage_of(struct box box)
{
    return (struct damage){!box_is_empty(box), {box}};
}
