#include "raster/dash_steps.h"

#include "../dash.h"

/*
 * An edge is where a dash starts or ends. The step at which each falls is estimated in fixed point.
 * Even after the most edges that a screen can hold, an estimate is out by less than DOUBT, so only
 * an estimate that near a whole step is checked against distance_at().
 */
#define ESTIMATE_BITS 40
#define ONE_STEP (INT64_C(1) << ESTIMATE_BITS)
#define DOUBT (ONE_STEP >> 22)
#define PER_FIXED (DISTANCE_ONE / FIXED_ONE)

/*
 * A step's distance along the line. By definition, a step is lit if that distance lies in a dash.
 */
static distance distance_at(const struct dash_steps *steps, int64_t step)
{
    double share = (double)(steps->lead + step * FIXED_ONE) / steps->major;
    return share <= 0   ? 0
           : share >= 1 ? steps->length
                        : (distance)(share * (double)steps->length + 0.5);
}

/* Caps the estimate, since every edge past the end of a screen has the same effect. */
static int64_t estimate_of(double steps)
{
    return (int64_t)(steps < 0x1p58 ? steps : 0x1p58);
}

static void find_first_edge(struct dash_steps *steps, distance phase)
{
    const struct dash *dash = steps->dash;
    distance start = distance_at(steps, 0);
    struct dash_iterator iterator = dash_seek(dash, phase, start);
    bool is_on = dash_reaches(&iterator, start);
    steps->edge = is_on ? iterator.end : iterator.start;
    steps->index = iterator.index + is_on;

    double scale = steps->major * (double)(ONE_STEP >> FIXED_SHIFT) /
                   (double)(steps->length + (steps->length == 0));
    for (size_t i = 0; i < dash->count; i++)
        steps->strides[i] = estimate_of(dash->lengths[i] * (double)PER_FIXED * scale);
    /* From a place near step 0, or a far start would take the estimate's precision. The products
     * may wrap, but their difference is small. */
    double first = (double)(int64_t)((uint64_t)steps->lead * (uint64_t)steps->length -
                                     (uint64_t)start * (uint64_t)steps->major) /
                   steps->major;
    steps->estimate = estimate_of(((double)(steps->edge - start) - 0.5 - first) * scale) + DOUBT;
}

int64_t dash_steps_length(struct point from, struct point to)
{
    return distance_between(from, to);
}

void dash_steps_begin(struct dash_steps *steps, const struct dash *dash, int64_t phase,
                      struct point from, struct point to, const struct walk *walk)
{
    steps->dash = dash;
    steps->done = 0;
    steps->index = 1;
    steps->edge = 1;
    steps->estimate = steps->length = 0;
    if (dash->count == 0)
        return;
    steps->length = distance_between(from, to);
    steps->major = walk->major;
    steps->lead = walk->steep ? ((int64_t)walk->y * FIXED_ONE - from.y) * walk->sign_y
                              : ((int64_t)walk->x * FIXED_ONE - from.x) * walk->sign_x;
    find_first_edge(steps, phase);
}

uint64_t dash_steps_next(struct dash_steps *steps, int32_t count)
{
    const struct dash *dash = steps->dash;
    const int64_t first = steps->done;
    distance edge = steps->edge;
    int64_t estimate = steps->estimate;
    size_t index = steps->index;
    /* Odd lengths are gaps. If the next edge starts a gap, the steps before that edge are lit. */
    uint64_t bits = index % 2 ? UINT64_MAX : 0;
    while (edge <= steps->length) {
        /* The first step whose distance has reached the edge. */
        int64_t step = (estimate >> ESTIMATE_BITS) + 1;
        if (__builtin_expect((estimate & (ONE_STEP - 1)) < 2 * DOUBT, 0))
            step -= distance_at(steps, step - 1) >= edge;
        if (step >= first + count)
            break;
        bits ^= UINT64_MAX << (step - first);
        edge += dash->lengths[index] * PER_FIXED;
        estimate += steps->strides[index];
        index = index + 1 < dash->count ? index + 1 : 0;
    }
    steps->edge = edge;
    steps->estimate = estimate;
    steps->index = index;
    steps->done += count;
    return bits & UINT64_MAX >> (64 - count);
}
