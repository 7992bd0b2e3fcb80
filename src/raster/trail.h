/* What a trail remembers of its earlier segments. */
#pragma once

#include "raster/shape.h"

/* A new width would leave holes round the old segments, and a new opaque colour covers them. */
static inline bool trail_carries_on(const struct trail *trail, const struct pen *pen,
                                    struct color color)
{
    bool same_color = memcmp(&trail->color, &color, sizeof color) == 0;
    bool is_opaque = pen->blend == BLEND_OVER && color.alpha == CHANNEL_MAX;
    return trail->width == pen->width && (same_color || !is_opaque);
}

ALWAYS_INLINE void trail_forget_all_but(struct trail *trail, size_t kept)
{
    if (trail->count <= kept)
        return;
    for (size_t i = 0, dropped = trail->count - kept; i < kept; i++)
        trail->earlier[i] = trail->earlier[i + dropped];
    trail->count = (uint8_t)kept;
    trail->has_forgotten = true;
}
