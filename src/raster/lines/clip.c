/* Finds the visible part of a thin line in constant time, so that no loop checks a bound. */
#include "raster/line.h"

/* One axis of a line, and the part of that axis which the clip allows. */
struct axis {
    fixed from, to;
    int32_t low, high;
};

static int32_t sign_of(struct axis axis)
{
    return axis.to < axis.from ? -1 : 1;
}

/* The offsets from `start`, in the line's own direction, that the clip allows. */
struct offsets {
    int64_t low, high;
};

static struct offsets allowed_from(int32_t start, struct axis axis)
{
    if (sign_of(axis) > 0)
        return (struct offsets){(int64_t)axis.low - start, (int64_t)axis.high - start};
    return (struct offsets){(int64_t)start - axis.high, (int64_t)start - axis.low};
}

/*
 * The steps that are inside the clip. With n = major, m = minor and e = error, step i lies
 * k(i) = floor((e + im) / n) across, which never falls. So the steps are one range, and for m > 0,
 *
 *     k(i) >= low    when   i >= ceil((low * n - e) / m)
 *     k(i) <= high   when   i <  ceil(((high + 1) * n - e) / m)
 *
 * A level line needs neither division. An offset is below 2^32 and n is below 2^30, so 64 bits
 * hold each product.
 */
static struct offsets visible_steps(struct walk walk, struct offsets along, struct offsets across)
{
    int64_t n = walk.major;
    int64_t m = walk.minor;
    struct offsets steps = {along.low > 0 ? along.low : 0,
                            along.high < walk.count ? along.high : walk.count - 1};
    int64_t last_error = walk.error + steps.high * m;
    if (steps.low > steps.high || across.high < 0 || last_error < across.low * n)
        return (struct offsets){1, 0};
    if (walk.error + steps.low * m < across.low * n)
        steps.low = ceil_div(across.low * n - walk.error, m);
    if (last_error >= (across.high + 1) * n)
        steps.high = ceil_div((across.high + 1) * n - walk.error, m) - 1;
    return steps;
}

bool walk_between(struct point from, struct point to, struct box clip, struct walk *walk)
{
    struct axis x = {from.x, to.x, clip.x0, clip.x1};
    struct axis y = {from.y, to.y, clip.y0, clip.y1};
    bool steep = abs(to.y - from.y) > abs(to.x - from.x);
    struct axis along = steep ? y : x;
    struct axis across = steep ? x : y;
    int32_t place = fixed_round(along.from);
    *walk = (struct walk){.sign_x = sign_of(x),
                          .sign_y = sign_of(y),
                          .steep = steep,
                          .major = max32(abs(along.to - along.from), 1),
                          .minor = abs(across.to - across.from),
                          .count = abs(fixed_round(along.to) - place) + 1};

    /* The true line's place across at the first pixel, plus a half, in its own direction. */
    fixed start = across.from * sign_of(across) + FIXED_ONE / 2;
    int64_t lead = (int64_t)(place * FIXED_ONE - along.from) * sign_of(along);
    int64_t error =
        ((int64_t)(start & (FIXED_ONE - 1)) * walk->major + lead * walk->minor) >> FIXED_SHIFT;
    int32_t carry = (error >= walk->major) - (error < 0);
    int32_t offset = ((start >> FIXED_SHIFT) + carry) * sign_of(across);
    walk->error = (int32_t)(error - (int64_t)carry * walk->major);

    struct offsets steps =
        visible_steps(*walk, allowed_from(place, along), allowed_from(offset, across));
    if (steps.low > steps.high)
        return false;
    if (steps.low > 0) {
        error = walk->error + steps.low * walk->minor;
        place += (int32_t)steps.low * sign_of(along);
        offset += (int32_t)(error / walk->major) * sign_of(across);
        walk->error = (int32_t)(error % walk->major);
    }
    walk->x = steep ? offset : place;
    walk->y = steep ? place : offset;
    walk->skipped = (int32_t)steps.low;
    walk->count = (int32_t)(steps.high - steps.low) + 1;
    return true;
}

/*
 * For whole ends, with n and m in pixels, the walk's error is FIXED_ONE / 2 times the remainder r
 * of the rule's division, (2im + n) / 2n. The next step goes across when r + 2m reaches 2n, which
 * gives the decision value r + 2m - 2n.
 */
bool line_walk_between(struct line line, struct box clip, struct line_walk *whole)
{
    struct walk walk;
    *whole = line_walk_whole(line);
    if (!walk_between((struct point){line.x0 * FIXED_ONE, line.y0 * FIXED_ONE},
                      (struct point){line.x1 * FIXED_ONE, line.y1 * FIXED_ONE}, clip, &walk))
        return false;
    whole->first = walk.skipped;
    whole->x = walk.x;
    whole->y = walk.y;
    whole->count = walk.count;
    whole->decision = walk.error / (FIXED_ONE / 2) + 2 * (whole->minor - whole->major);
    return true;
}
