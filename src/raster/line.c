#include "raster/line.h"

#include <stdlib.h>

/* The offsets from a line's start, in its own direction along one axis, that the clip allows. */
struct range {
    int64_t low, high;
};

static struct range allowed_offsets(int32_t start, int32_t sign, int32_t low, int32_t high)
{
    if (sign > 0)
        return (struct range){(int64_t)low - start, (int64_t)high - start};
    return (struct range){(int64_t)start - high, (int64_t)start - low};
}

ALWAYS_INLINE struct line_walk whole_walk(struct line line)
{
    int32_t width = abs(line.x1 - line.x0);
    int32_t height = abs(line.y1 - line.y0);
    int32_t major = max32(width, height);
    int32_t minor = min32(width, height);
    return (struct line_walk){.x = line.x0,
                              .y = line.y0,
                              .sign_x = line.x1 < line.x0 ? -1 : 1,
                              .sign_y = line.y1 < line.y0 ? -1 : 1,
                              .steep = height > width,
                              .major = major,
                              .minor = minor,
                              .first = 0,
                              .count = major + 1,
                              .decision = 2 * minor - major};
}

/*
 * With n = major and m = minor, step i has the minor offset k(i) = floor((2im + n) / 2n), which
 * never falls. So, for m > 0,
 *
 *     k(i) >= low    when   i >= ceil((2*low - 1) * n / 2m)
 *     k(i) <= high   when   i <  ceil((2*high + 1) * n / 2m)
 *
 * and step i + 1 is a minor step when 2(i + 1)m + n >= 2n(k(i) + 1), which gives the decision
 * value 2(i + 1)m - (2k(i) + 1)n. Every factor is below 2^24, so 64 bits hold each product.
 */
static bool trim_walk(struct line_walk *walk, struct box clip)
{
    struct range xs = allowed_offsets(walk->x, walk->sign_x, clip.x0, clip.x1);
    struct range ys = allowed_offsets(walk->y, walk->sign_y, clip.y0, clip.y1);
    struct range along = walk->steep ? ys : xs;
    struct range across = walk->steep ? xs : ys;
    int64_t n = walk->major;
    int64_t m = walk->minor;
    if (across.high < 0 || across.low > m)
        return false;

    int64_t first = across.low > 0 ? ceil_div((2 * across.low - 1) * n, 2 * m) : 0;
    int64_t last = across.high < m ? ceil_div((2 * across.high + 1) * n, 2 * m) - 1 : n;
    first = along.low > first ? along.low : first;
    last = along.high < last ? along.high : last;
    if (first > last)
        return false;

    int64_t rise = first > 0 ? (2 * first * m + n) / (2 * n) : 0;
    walk->x += walk->sign_x * (int32_t)(walk->steep ? rise : first);
    walk->y += walk->sign_y * (int32_t)(walk->steep ? first : rise);
    walk->first = (int32_t)first;
    walk->count = (int32_t)(last - first + 1);
    walk->decision = (int32_t)(2 * (first + 1) * m - (2 * rise + 1) * n);
    return true;
}

ALWAYS_INLINE bool clip_walk(struct line line, struct box clip, struct line_walk *walk)
{
    *walk = whole_walk(line);
    if (box_contains(clip, line.x0, line.y0) && box_contains(clip, line.x1, line.y1))
        return true;
    return trim_walk(walk, clip);
}

bool line_clip(struct line line, struct box clip, struct line_walk *walk)
{
    return clip_walk(line, clip, walk);
}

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
        if (clip_walk(lines[i].line, clip, &walk))
            step_pointer(size, &surface, walk, lines[i].pixel);
    }
}

void line_draw_all(const struct surface *surface, struct box clip, const struct inked_line *lines,
                   size_t count)
{
    WITH_PIXEL_SIZE(surface_pixel_size(surface), draw_all, *surface, clip, lines, count);
}
