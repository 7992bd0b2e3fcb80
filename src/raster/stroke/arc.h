/* Thick and antialiased circles and arcs, which are drawn from true rings. */
#pragma once

#include "../primitive.h"
#include "outline.h"

struct arc {
    struct vector centre;
    double radius;
    struct sweep sweep;
    struct stretch stretch;
};

/* Makes an outline whose one part is `arc`. Returns its bounds, inside the clip. */
struct box arc_outline(struct outline *outline, struct arc *arc, const struct primitive *primitive);
