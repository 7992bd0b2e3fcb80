/*
 * The algorithms that keep two numbers in one 64-bit word. Each half is stored with 2^31 added, so
 * it is never negative and never borrows from its neighbour, and its top bit says that it is >= 0.
 * Coordinates and decision values stay below 2^24.
 */
#include "plotter.h"

#define HALF_BIAS (UINT64_C(1) << 31)
#define BOTH_ONES (UINT64_C(1) << 32 | 1)

/* What to add to a word to change its halves. A sum, as OR would lose a negative low half. */
static uint64_t halves(int32_t high, int32_t low)
{
    return ((uint64_t)high << 32) + (uint64_t)low;
}

static uint64_t word_of(int32_t high, int32_t low)
{
    return HALF_BIAS * BOTH_ONES + halves(high, low);
}

static int32_t low_half(uint64_t word)
{
    return (int32_t)(uint32_t)(word - HALF_BIAS);
}

static int32_t high_half(uint64_t word)
{
    return low_half(word >> 32);
}

ALWAYS_INLINE void step_word(struct line_walk walk, struct plotter plotter)
{
    struct heading at = heading_of(walk);
    uint64_t word = word_of(at.across, walk.decision);
    uint64_t straight = halves(0, 2 * walk.minor);
    uint64_t diagonal = halves(at.sideways, 2 * (walk.minor - walk.major));
    for (int32_t left = walk.count; left > 0; left--, at.along += at.forward) {
        NOTE_VALUES(plotter, word_value(word), exact_value(low_half(word)));
        plot_on_axes(plotter, walk.steep, at.along, high_half(word));
        word += word & HALF_BIAS ? diagonal : straight;
    }
}

DEFINE_PLOT(plot_packed, step_word, struct line_walk)

/*
 * One coordinate of two lines. A negative step would borrow from the other half of its word, which
 * masking cannot handle, so each step is stored with 1 added.
 */
struct packed_axis {
    uint64_t places, straight, diagonal;
};

/* Two lines: the earlier in the high halves and the later in the low. */
struct pair {
    struct packed_axis x, y;
    uint64_t decisions, twice_minors, twice_majors;
};

static struct pair pair_of(struct line_walk a, struct line_walk b)
{
    return (struct pair){
        .x = {word_of(a.x, b.x), halves(a.steep ? 0 : a.sign_x, b.steep ? 0 : b.sign_x) + BOTH_ONES,
              halves(a.sign_x, b.sign_x) + BOTH_ONES},
        .y = {word_of(a.y, b.y), halves(a.steep ? a.sign_y : 0, b.steep ? b.sign_y : 0) + BOTH_ONES,
              halves(a.sign_y, b.sign_y) + BOTH_ONES},
        .decisions = word_of(a.decision, b.decision),
        .twice_minors = halves(2 * a.minor, 2 * b.minor),
        .twice_majors = halves(2 * a.major, 2 * b.major)};
}

ALWAYS_INLINE void step_axis(struct packed_axis *axis, uint64_t rising)
{
    axis->places += ((axis->diagonal & rising) | (axis->straight & ~rising)) - BOTH_ONES;
}

ALWAYS_INLINE void step_pair(struct pair *pair)
{
    uint64_t rising = (pair->decisions >> 31 & BOTH_ONES) * UINT32_MAX;
    step_axis(&pair->x, rising);
    step_axis(&pair->y, rising);
    pair->decisions += pair->twice_minors - (pair->twice_majors & rising);
}

/*
 * Whether the walk lights a pixel: it does if the decision value, worked out for that pixel, lies
 * in the range that the loop keeps it in.
 */
static bool walk_lights(const struct line_walk *walk, int32_t x, int32_t y)
{
    int64_t right = (int64_t)(x - walk->x) * walk->sign_x;
    int64_t down = (int64_t)(y - walk->y) * walk->sign_y;
    int64_t steps = walk->steep ? down : right;
    int64_t rise = walk->steep ? right : down;
    if (steps <= 0 || steps >= walk->count)
        return steps == 0 && rise == 0 && walk->count > 0;
    int64_t excess = walk->decision + 2 * (steps - 1) * walk->minor - 2 * rise * walk->major;
    return excess < 0 && excess >= -2 * (int64_t)walk->major;
}

/*
 * The earlier line may reach a crossing after the later line has passed, and must not cover it.
 * Reading the pixel back would be slow on a card, so the loop asks the later line's equation.
 */
ALWAYS_INLINE void step_both_lines(const struct line_pair *lines, struct plotter plotter)
{
    const struct line_walk earlier = lines->earlier;
    const struct line_walk later = lines->later;
    const struct plotter second = lines->later_plotter;
    const bool later_wins = lines->later_wins;
    struct pair pair = pair_of(earlier, later);
    int32_t longer = max32(earlier.count, later.count);
    for (int32_t i = 0; i < longer; i++, step_pair(&pair)) {
        int32_t x = high_half(pair.x.places);
        int32_t y = high_half(pair.y.places);
        NOTE_VALUES(plotter, word_value(pair.x.places), word_value(pair.y.places),
                    word_value(pair.decisions));
        if (i < earlier.count && !(later_wins && walk_lights(&later, x, y)))
            plotter.plot(plotter.data, x, y);
        if (i < later.count)
            second.plot(second.data, low_half(pair.x.places), low_half(pair.y.places));
    }
}

DEFINE_PLOT(plot_paired, step_both_lines, const struct line_pair *)
