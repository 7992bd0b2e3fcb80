#include "thin_segment.h"

#include "raster/surface.h"

enum {
    /* Steps are estimated to so many binary places, of which all but the last are right. */
    ESTIMATE_BITS = 20,
    NEVER = 2 * SURFACE_SIDE_LIMIT,
};

/* This defines which pixels a dash keeps: those whose distance lies in it. */
static distance distance_at(const struct thin_segment *segment, int64_t step)
{
    double share = (double)(segment->lead + step * FIXED_ONE) / segment->walk.major;
    return share <= 0   ? 0
           : share >= 1 ? segment->length
                        : (distance)(share * (double)segment->length + 0.5);
}

/* Solves distance_at() for the first step at or past a distance that is beyond step 0's. */
ALWAYS_INLINE int32_t first_step_at(const struct thin_segment *segment, distance at)
{
    const int64_t one = INT64_C(1) << ESTIMATE_BITS;
    if (at > segment->length)
        return NEVER;
    int64_t estimate = (int64_t)(((double)at - 0.5) * segment->steps_per_distance) -
                       segment->lead * (one / FIXED_ONE) + 2;
    int64_t step = estimate >> ESTIMATE_BITS;
    bool is_close = (estimate & (one - 1)) < 4;
    step += __builtin_expect(is_close, 0) ? distance_at(segment, step) < at : 1;
    return step < NEVER ? (int32_t)step : NEVER;
}

static void find_first_edge(struct thin_segment *segment, distance phase)
{
    distance start = distance_at(segment, 0);
    struct dash_cursor cursor = dash_seek(segment->dash, phase, start);
    bool is_on = dash_reaches(&cursor, start);
    segment->edge = is_on ? cursor.end : cursor.start;
    segment->index = cursor.index + is_on;
    segment->steps_per_distance = (double)segment->walk.major *
                                  (1 << (ESTIMATE_BITS - FIXED_SHIFT)) /
                                  (double)(segment->length + (segment->length == 0));
    segment->edge_step = first_step_at(segment, segment->edge);
}

bool thin_segment_begin(struct thin_segment *segment, const struct dash *dash, distance phase,
                        struct point from, struct point to, struct box clip)
{
    struct walk *walk = &segment->walk;
    if (box_is_empty(box_intersect(walk_bounds(from, to), clip)) ||
        !walk_between(from, to, clip, walk))
        return false;
    segment->fractions = walk_fractions_of(walk->major, walk->minor, walk->error);
    segment->done = 0;
    segment->dash = dash;
    segment->index = 1;
    segment->edge = 0;
    segment->edge_step = NEVER;
    if (dash->count > 0) {
        segment->length = distance_between(from, to);
        segment->lead = walk->steep ? ((int64_t)walk->y * FIXED_ONE - from.y) * walk->sign_y
                                    : ((int64_t)walk->x * FIXED_ONE - from.x) * walk->sign_x;
        find_first_edge(segment, phase);
    }
    return true;
}

/* A bit for each of the next steps that is in a dash. */
static uint64_t steps_in_dashes(struct thin_segment *segment, int32_t count)
{
    const struct dash *dash = segment->dash;
    const int32_t first = segment->done;
    distance edge = segment->edge;
    int32_t step = segment->edge_step;
    size_t index = segment->index;
    /* If a gap is next, this is a dash. */
    uint64_t bits = index % 2 ? UINT64_MAX : 0;
    while (step < first + count) {
        bits ^= UINT64_MAX << (step - first);
        edge += dash->lengths[index] * (DISTANCE_ONE / FIXED_ONE);
        index = index + 1 < dash->count ? index + 1 : 0;
        step = first_step_at(segment, edge);
    }
    segment->edge = edge;
    segment->edge_step = step;
    segment->index = index;
    return bits & UINT64_MAX >> (SEGMENT_STEPS - count);
}

size_t thin_segment_next(struct thin_segment *segment, struct pixel_units units, uint32_t *pixels)
{
    const struct walk *walk = &segment->walk;
    const uint32_t step_x = units.per_x * (uint32_t)walk->sign_x;
    const uint32_t step_y = units.per_y * (uint32_t)walk->sign_y;
    const uint32_t along = walk->steep ? step_y : step_x;
    const uint32_t across = walk->steep ? step_x : step_y;
    const uint64_t slope = segment->fractions.slope >> (64 - WALK_SLOPE_BITS);
    const uint64_t fraction =
        (segment->fractions.fraction >> (64 - WALK_SLOPE_BITS)) + (uint64_t)segment->done * slope;
    const uint32_t start = (uint32_t)walk->x * units.per_x + (uint32_t)walk->y * units.per_y +
                           (uint32_t)segment->done * along;
    int32_t steps = min32(walk->count - segment->done, SEGMENT_STEPS);
    size_t count = 0;
    for (uint64_t bits = steps_in_dashes(segment, steps); bits != 0; bits &= bits - 1) {
        uint32_t step = (uint32_t)__builtin_ctzll(bits);
        pixels[count++] = start + step * along +
                          (uint32_t)((fraction + step * slope) >> WALK_SLOPE_BITS) * across;
    }
    segment->done += steps;
    return count;
}
