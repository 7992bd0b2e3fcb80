/* Other ways to follow one line with the decision value of ../bresenham.c. */
#include "plotter.h"

struct line_walk walk_advanced(struct line_walk walk, int32_t steps)
{
    if (steps == 0)
        return walk;
    int64_t twice_major = 2 * (int64_t)walk.major;
    int64_t twice_minor = 2 * (int64_t)walk.minor;
    int64_t gained = walk.decision + twice_minor * steps;
    int32_t rise = (int32_t)floor_div(gained - twice_minor, twice_major) + 1;
    walk.x += walk.sign_x * (walk.steep ? rise : steps);
    walk.y += walk.sign_y * (walk.steep ? steps : rise);
    walk.first += steps;
    walk.count -= steps;
    walk.decision = (int32_t)(gained - twice_major * rise);
    return walk;
}

/*
 * F(u, v) = a*u + b*v is zero on the line and positive on the side of the major axis. Its sign at
 * the midpoint of the two candidates, (u + 1, v + 1/2), says which is nearer. Moving the midpoint
 * east adds a, and north-east a + b. Another F gives a circle.
 */
ALWAYS_INLINE void follow_midpoints(struct line_walk walk, struct plotter plotter)
{
    struct heading at = heading_of(walk);
    int32_t a = 2 * walk.minor;
    int32_t b = -2 * walk.major;
    int32_t f_at_midpoint = walk.decision;
    for (int32_t left = walk.count; left > 0; left--, at.along += at.forward) {
        NOTE_VALUES(plotter, exact_value(f_at_midpoint));
        plot_on_axes(plotter, walk.steep, at.along, at.across);
        if (f_at_midpoint < 0) {
            f_at_midpoint += a;
        } else {
            f_at_midpoint += a + b;
            at.across += at.sideways;
        }
    }
}

DEFINE_PLOT(plot_midpoint, follow_midpoints, struct line_walk)

/* The midpoints are (u + 2, v + 1/2) and (u + 2, v + 3/2). */
ALWAYS_INLINE void skip_columns(struct line_walk walk, struct plotter plotter)
{
    if (walk.first % 2 != 0 && walk.count == 1)
        return;
    walk = walk_advanced(walk, walk.first % 2);
    struct heading at = heading_of(walk);
    int32_t lower = walk.decision + 2 * walk.minor;
    int32_t upper = lower - 2 * walk.major;
    for (int32_t left = walk.count; left > 0; left -= 2) {
        NOTE_VALUES(plotter, exact_value(lower), exact_value(upper));
        plot_on_axes(plotter, walk.steep, at.along, at.across);
        int32_t rise = (lower >= 0) + (upper >= 0);
        int32_t gain = 4 * walk.minor - 2 * rise * walk.major;
        at.along += 2 * at.forward;
        at.across += rise * at.sideways;
        lower += gain;
        upper += gain;
    }
}

DEFINE_PLOT(plot_sparse, skip_columns, struct line_walk)

/* One end of a line that is drawn from both. Its decision value looks two pixels ahead. */
struct end {
    struct heading at;
    int32_t decision;
};

/*
 * Two steps make one of four patterns, and a line has only three of them: below a slope of 1/2
 * it never rises twice, and above that it never stays level twice.
 */
ALWAYS_INLINE void plot_two(struct end *end, const struct line_walk *walk, struct plotter plotter)
{
    struct heading *at = &end->at;
    bool gentle = 2 * walk->minor <= walk->major;
    int32_t first_rise = !gentle;
    int32_t both_rises = 2 * first_rise;
    if (gentle ? end->decision >= 0 : end->decision < 2 * walk->major) {
        first_rise = end->decision >= 2 * walk->minor;
        both_rises = 1;
    }
    NOTE_VALUES(plotter, exact_value(end->decision));
    plot_on_axes(plotter, walk->steep, at->along, at->across);
    plot_on_axes(plotter, walk->steep, at->along + at->forward,
                 at->across + first_rise * at->sideways);
    at->along += 2 * at->forward;
    at->across += both_rises * at->sideways;
    end->decision += 4 * walk->minor - 2 * both_rises * walk->major;
}

/* Mirrors the decision value at the last pixel. The 1 makes ties go the opposite way. */
static struct end far_end(struct line_walk walk)
{
    struct line_walk last = walk_advanced(walk, walk.count - 1);
    struct heading at = heading_of(last);
    return (struct end){{at.along, at.across, -at.forward, -at.sideways},
                        6 * walk.minor - 2 * walk.major - last.decision - 1};
}

/* Ties and clipping make the two halves differ, so each end keeps its own decision value. */
ALWAYS_INLINE void step_both_ends(struct line_walk walk, struct plotter plotter)
{
    struct end front = {heading_of(walk), walk.decision + 2 * walk.minor};
    struct end back = far_end(walk);
    int32_t left = walk.count;
    for (; left >= 4; left -= 4) {
        plot_two(&front, &walk, plotter);
        plot_two(&back, &walk, plotter);
    }
    if (left >= 2)
        plot_two(&front, &walk, plotter);
    if (left % 2 != 0) {
        NOTE_VALUES(plotter, exact_value(back.decision));
        plot_on_axes(plotter, walk.steep, back.at.along, back.at.across);
    }
}

DEFINE_PLOT(plot_twostep, step_both_ends, struct line_walk)
