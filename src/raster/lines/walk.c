#include "raster/walk.h"

#include <stdlib.h>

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
struct range {
    int64_t low, high;
};

static struct range allowed_from(int32_t start, struct axis axis)
{
    if (sign_of(axis) > 0)
        return (struct range){(int64_t)axis.low - start, (int64_t)axis.high - start};
    return (struct range){(int64_t)start - axis.high, (int64_t)start - axis.low};
}

/* The steps that are inside the clip. The offset across never falls, so they are one range. */
static struct range visible_steps(struct walk walk, struct range along, struct range across)
{
    int64_t n = walk.major;
    int64_t m = walk.minor;
    struct range steps = {along.low > 0 ? along.low : 0,
                          along.high < walk.count ? along.high : walk.count - 1};
    int64_t last_error = walk.error + steps.high * m;
    if (steps.low > steps.high || across.high < 0 || last_error < across.low * n)
        return (struct range){1, 0};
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

    struct range steps =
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
    walk->count = (int32_t)(steps.high - steps.low) + 1;
    return true;
}
