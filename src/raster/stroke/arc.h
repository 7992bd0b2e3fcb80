/* Thick and antialiased circles and arcs, which are drawn from true rings. */
#pragma once

#include "../shape/primitive.h"
#include "outline.h"

struct arc {
    struct box box;
    struct vector centre;
    double radius;
    struct sweep sweep;
    struct stretch stretch;
};

/* Gives an outline `arc` as its one part, with a box inside the clip. */
void arc_outline(struct outline *outline, struct arc *arc, const struct stroke_style *style,
                 const struct primitive *primitive);
