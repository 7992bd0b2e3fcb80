#include "thin_segment.h"

bool thin_segment_begin(struct thin_segment *segment, const struct dash *dash, distance phase,
                        struct point from, struct point to, struct box clip)
{
    struct walk *walk = &segment->walk;
    if (box_is_empty(box_intersect(walk_bounds(from, to), clip)) ||
        !walk_between(from, to, clip, walk))
        return false;
    segment->fractions = walk_fractions_of(walk->major, walk->minor, walk->error);
    dash_steps_begin(&segment->dashes, dash, phase, from, to, walk->skipped);
    return true;
}

size_t thin_segment_next(struct thin_segment *segment, struct pixel_units units, uint32_t *pixels)
{
    const struct walk *walk = &segment->walk;
    const uint32_t step_x = units.per_x * (uint32_t)walk->sign_x;
    const uint32_t step_y = units.per_y * (uint32_t)walk->sign_y;
    const uint32_t along = walk->steep ? step_y : step_x;
    const uint32_t across = walk->steep ? step_x : step_y;
    const uint64_t slope = segment->fractions.slope >> (64 - WALK_SLOPE_BITS);
    const uint64_t fraction = (segment->fractions.fraction >> (64 - WALK_SLOPE_BITS)) +
                              (uint64_t)segment->dashes.done * slope;
    const uint32_t start = (uint32_t)walk->x * units.per_x + (uint32_t)walk->y * units.per_y +
                           (uint32_t)segment->dashes.done * along;
    int32_t steps = min32(walk->count - segment->dashes.done, SEGMENT_STEPS);
    size_t count = 0;
    for (uint64_t bits = dash_steps_next(&segment->dashes, steps); bits != 0; bits &= bits - 1) {
        uint32_t step = (uint32_t)__builtin_ctzll(bits);
        pixels[count++] = start + step * along +
                          (uint32_t)((fraction + step * slope) >> WALK_SLOPE_BITS) * across;
    }
    return count;
}
