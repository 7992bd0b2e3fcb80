#include "raster/clip.h"

/* The offsets from a line's start, in its own direction along one axis, that the clip allows. */
struct offsets {
    int64_t low, high;
};

static struct offsets allowed_offsets(int32_t start, int32_t sign, int32_t low, int32_t high)
{
    if (sign > 0)
        return (struct offsets){(int64_t)low - start, (int64_t)high - start};
    return (struct offsets){(int64_t)start - high, (int64_t)start - low};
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
bool line_walk_trim(struct line_walk *walk, struct box clip)
{
    struct offsets xs = allowed_offsets(walk->x, walk->sign_x, clip.x0, clip.x1);
    struct offsets ys = allowed_offsets(walk->y, walk->sign_y, clip.y0, clip.y1);
    struct offsets along = walk->steep ? ys : xs;
    struct offsets across = walk->steep ? xs : ys;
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
