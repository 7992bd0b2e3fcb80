/*
 * By definition, a step is lit if its distance along the line lies in a dash. Measured in turns of
 * the pattern, that distance grows evenly, so 32-bit fractions of a turn estimate it for many steps
 * at once. Only a step whose estimate is near the end of a dash has to go by the definition.
 */
#include "raster/dash_steps.h"

#include "../dash.h"
#include "../simd/kernels.h"

#define TURN 0x1p32
/* More than an estimate's error: 1 for each of 64 strides, and under 64 from rounding doubles. */
#define DOUBT INT64_C(256)

static bool is_lit(const struct dash_steps *steps, int64_t step)
{
    double share = (double)(steps->lead + step * FIXED_ONE) / steps->major;
    distance at = share <= 0   ? 0
                  : share >= 1 ? steps->length
                               : (distance)(share * (double)steps->length + 0.5);
    return dash_is_on(steps->dash, steps->phase + at);
}

int64_t dash_steps_length(struct point from, struct point to)
{
    return distance_between(from, to);
}

void dash_steps_begin(struct dash_steps *steps, const struct dash *dash, int64_t phase,
                      struct point from, struct point to, int32_t skipped)
{
    steps->dash = dash;
    steps->done = 0;
    if (dash->count == 0)
        return;
    const distance period = dash_period(dash);
    /* Chosen by index, as a branch would be a guess. */
    const fixed ends[2][2] = {{from.x, to.x}, {from.y, to.y}};
    const fixed *along = ends[abs(to.y - from.y) > abs(to.x - from.x)];
    const int32_t sign = (along[1] - along[0]) >> 31 | 1;
    steps->phase = phase == 0 ? 0 : phase % period;
    steps->length = distance_between(from, to);
    steps->major = max32(abs(along[1] - along[0]), 1);
    steps->lead = (fixed_round(along[0]) * FIXED_ONE - along[0]) * sign + skipped * FIXED_ONE;
    steps->scale = TURN / (double)period;
    steps->slant = (double)steps->length / steps->major;
}

/* The steps whose estimates lie from `low` to `high`, which may wrap. */
static uint64_t steps_within(uint32_t first, uint32_t stride, int64_t low, int64_t high)
{
    if (high - low > UINT32_MAX)
        return UINT64_MAX;
    return low > high ? 0
                      : simd()->steps_up_to(first - (uint32_t)low, stride, (uint32_t)(high - low));
}

uint64_t dash_steps_next(struct dash_steps *steps, int32_t count)
{
    const struct dash *dash = steps->dash;
    const uint64_t all = UINT64_MAX >> (64 - count);
    const int32_t done = steps->done;
    steps->done += count;
    if (dash->count == 0)
        return all;
    const int32_t lead = steps->lead + done * FIXED_ONE;
    const uint32_t first =
        (uint32_t)(int64_t)((lead * steps->slant + 0.5 + (double)steps->phase) * steps->scale);
    const uint32_t stride = (uint32_t)(int64_t)(FIXED_ONE * steps->slant * steps->scale);
    uint64_t lit = 0;
    uint64_t maybe = 0;
    distance at = 0;
    for (size_t i = 0; i < dash->count;
         at += dash_length(dash, i) + dash_length(dash, i + 1), i += 2) {
        int64_t low = (int64_t)((double)at * steps->scale);
        int64_t high = (int64_t)((double)(at + dash_length(dash, i)) * steps->scale);
        lit |= steps_within(first, stride, low + DOUBT, high - DOUBT);
        maybe |= steps_within(first, stride, low - DOUBT, high + DOUBT);
    }
    /* A step beyond an end of the line has that end's distance, and not its estimate. */
    uint64_t beyond = (uint64_t)(lead < 0) |
                      (uint64_t)(lead + (count - 1) * FIXED_ONE > steps->major) << (count - 1);
    uint64_t doubted = ((maybe & ~lit) | beyond) & all;
    for (lit &= all & ~doubted; doubted != 0; doubted &= doubted - 1) {
        int32_t step = __builtin_ctzll(doubted);
        lit |= (uint64_t)is_lit(steps, done + step) << step;
    }
    return lit;
}
