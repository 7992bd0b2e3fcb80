/*
 * Bresenham's line, first through a set-pixel call and then by stepping a pointer. docs/lines.md
 * derives both from y = mx + b. The default algorithm goes one step further, in fast.c.
 *
 * A line goes one pixel at a time along its longer, major axis. The only question is whether a
 * step also goes one pixel across, on the minor axis.
 */
#include "algorithms/plotter.h"

/*
 * The decision value is how far the true line passes beyond the midpoint of the two candidates
 * for the next pixel. Scaling it by 2 * major makes it a whole number.
 */
ALWAYS_INLINE bool steps_across(struct line_walk *walk)
{
    bool across = walk->decision >= 0;
    if (across)
        walk->decision -= 2 * walk->major;
    walk->decision += 2 * walk->minor;
    return across;
}

/* The textbook's loop, which keeps coordinates and leaves each pixel's address to a call. */
ALWAYS_INLINE void step_coordinates(struct line_walk walk, struct plotter plotter)
{
    struct heading at = heading_of(walk);
    for (int32_t left = walk.count; left > 0; left--) {
        NOTE_VALUES(plotter, exact_value(walk.decision));
        plot_on_axes(plotter, walk.steep, at.along, at.across);
        if (steps_across(&walk))
            at.across += at.sideways;
        at.along += at.forward;
    }
}

/*
 * The pointer-stepping loop. A pixel's neighbour is a fixed number of bytes away, so the address
 * itself can take the steps: no multiply, no call, and no bounds check, as the walk is clipped.
 */
ALWAYS_INLINE void step_pointer(size_t size, const struct surface *surface, struct line_walk walk,
                                uint32_t pixel)
{
    uint8_t *address = surface_address(surface, walk.x, walk.y);
    ptrdiff_t step_x = walk.sign_x * surface->step_x;
    ptrdiff_t step_y = walk.sign_y * surface->step_y;
    ptrdiff_t major_step = walk.steep ? step_y : step_x;
    ptrdiff_t minor_step = walk.steep ? step_x : step_y;

    pixel_store(address, size, pixel);
    for (int32_t left = walk.count - 1; left > 0; left--) {
        if (steps_across(&walk))
            address += minor_step;
        address += major_step;
        pixel_store(address, size, pixel);
    }
}

DEFINE_PLOT(plot_bresenham, step_coordinates, struct line_walk)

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
