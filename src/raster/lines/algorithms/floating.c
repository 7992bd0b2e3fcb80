/* The first three algorithms, in single precision as they were first written. */
#include <math.h>
#include <stdlib.h>

#include "plotter.h"

/* A line and its clip, with x and y exchanged when `steep`, so that a loop can always step x. */
struct view {
    struct line line;
    struct box clip;
    bool steep;
};

static struct view along_longer_axis(struct line line, struct box clip)
{
    if (abs(line.y1 - line.y0) <= abs(line.x1 - line.x0))
        return (struct view){line, clip, false};
    return (struct view){{line.y0, line.x0, line.y1, line.x1}, box_transposed(clip), true};
}

/* The line's columns that lie in the clip, in the line's direction. */
struct columns {
    int32_t first, step, count;
};

static struct columns visible_columns(struct view view)
{
    struct box reach = box_intersect(view.clip, line_bounds(view.line));
    int32_t count = reach.x0 > reach.x1 ? 0 : reach.x1 - reach.x0 + 1;
    return view.line.x1 < view.line.x0 ? (struct columns){reach.x1, -1, count}
                                       : (struct columns){reach.x0, 1, count};
}

/* A vertical line has no slope; it gets one column, and so one pixel. */
static float slope_of(struct line line)
{
    return line.x1 == line.x0 ? 0 : (float)(line.y1 - line.y0) / (float)(line.x1 - line.x0);
}

ALWAYS_INLINE void solve_each_column(struct view view, struct plotter plotter)
{
    struct columns columns = visible_columns(view);
    float m = slope_of(view.line);
    float b = (float)view.line.y0 - m * (float)view.line.x0;
    for (int32_t x = columns.first; columns.count > 0; columns.count--, x += columns.step) {
        float true_y = m * (float)x + b;
        /* A cast would round negative values the wrong way. */
        double y = floorf(true_y + 0.5F);
        NOTE_VALUES(plotter, float_value(true_y));
        if (y >= view.clip.y0 && y <= view.clip.y1)
            plot_on_axes(plotter, view.steep, x, (int32_t)y);
    }
}

static void plot_solved(struct view view, struct plotter plotter);
DEFINE_PLOT(plot_solved, solve_each_column, struct view)

void plot_simple(struct line line, struct box clip, struct plotter plotter)
{
    plot_solved((struct view){line, clip, false}, plotter);
}

void plot_improved(struct line line, struct box clip, struct plotter plotter)
{
    plot_solved(along_longer_axis(line, clip), plotter);
}

/*
 * What `count` times `sum += slope` gives, rounding errors and all, without taking that long.
 * Floats are evenly spaced between two powers of two, so once an addition there has settled any
 * tie, each later one adds the same rounded stride.
 */
static float add_repeatedly(float sum, float slope, int32_t count)
{
    while (count > 0) {
        double next_power = ldexp(2, ilogbf(sum));
        sum += slope;
        count--;
        float next = sum + slope;
        double stride = (double)next - sum;
        if (stride == 0)
            break;
        double strides = fmax(0, fmin(count, floor((next_power - sum) / stride) - 1));
        sum = (float)(sum + strides * stride);
        count -= (int32_t)strides;
    }
    return sum;
}

/* The rise is measured from the start and never negative, so truncation rounds it properly. */
ALWAYS_INLINE void add_slope_each_column(struct view view, struct plotter plotter)
{
    struct columns columns = visible_columns(view);
    if (columns.count == 0)
        return;
    int32_t sign = view.line.y1 < view.line.y0 ? -1 : 1;
    float slope = fabsf(slope_of(view.line));
    float rise = add_repeatedly(0.5F, slope, abs(columns.first - view.line.x0));
    for (int32_t x = columns.first; columns.count > 0; columns.count--, x += columns.step) {
        int32_t y = view.line.y0 + sign * (int32_t)rise;
        NOTE_VALUES(plotter, float_value(view.line.y0 + sign * (rise - 0.5)), float_value(rise));
        if (y >= view.clip.y0 && y <= view.clip.y1)
            plot_on_axes(plotter, view.steep, x, y);
        rise += slope;
    }
}

static void plot_summed(struct view view, struct plotter plotter);
DEFINE_PLOT(plot_summed, add_slope_each_column, struct view)

void plot_dda(struct line line, struct box clip, struct plotter plotter)
{
    plot_summed(along_longer_axis(line, clip), plotter);
}
