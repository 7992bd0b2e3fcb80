#include "raster/line.h"

/* Bresenham stepping a pointer: no multiply, call or bounds check in the loop. */
ALWAYS_INLINE void step_pointer(size_t size, const struct surface *surface, struct line_walk walk,
                                uint32_t pixel)
{
    uint8_t *address = surface_address(surface, walk.x, walk.y);
    ptrdiff_t step_x = walk.sign_x * surface->step_x;
    ptrdiff_t step_y = walk.sign_y * surface->step_y;
    ptrdiff_t major_step = walk.steep ? step_y : step_x;
    ptrdiff_t minor_step = walk.steep ? step_x : step_y;
    int32_t decision = walk.decision;

    pixel_store(address, size, pixel);
    for (int32_t left = walk.count - 1; left > 0; left--) {
        if (decision >= 0) {
            address += minor_step;
            decision -= 2 * walk.major;
        }
        address += major_step;
        decision += 2 * walk.minor;
        pixel_store(address, size, pixel);
    }
}

ALWAYS_INLINE void draw_all(size_t size, struct surface surface, struct box clip,
                            const struct inked_line *lines, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct line_walk walk;
        if (line_clip(lines[i].line, clip, &walk))
            step_pointer(size, &surface, walk, lines[i].pixel);
    }
}

void line_draw_all(const struct surface *surface, struct box clip, const struct inked_line *lines,
                   size_t count)
{
    WITH_PIXEL_SIZE(surface_pixel_size(surface), draw_all, *surface, clip, lines, count);
}
