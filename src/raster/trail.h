/* What a trail remembers of its earlier segments. */
#pragma once

#include "raster/shape.h"

/* A new width would leave holes round the old segments, and a new opaque colour covers them. */
static inline bool trail_carries_on(const struct trail *trail, const struct pen *pen)
{
    bool same_color = memcmp(&trail->color, &pen->color, sizeof pen->color) == 0;
    return trail->width == pen->width && (same_color || !pen_is_opaque(pen));
}

static inline void trail_forget_all_but(struct trail *trail, size_t kept)
{
    if (trail->count <= kept)
        return;
    memmove(trail->earlier, trail->earlier + trail->count - kept, kept * sizeof(struct point));
    trail->count = (uint8_t)kept;
    trail->has_forgotten = true;
}
