#include "raster/thin.h"

#include <stdlib.h>

#include "raster/algorithms.h"

enum {
    BATCH_LINES = 64,
};

/*
 * A segment seen along its longer axis. The pixel at a place on that axis is the one nearest the
 * true line, a tie going towards the end. For whole endpoints that is the rule in line.h.
 */
struct course {
    bool steep;
    struct point from;        /* x is along the longer axis, and y across it */
    int32_t sign_x, sign_y;   /* 1 or -1 */
    int64_t major, minor;     /* the extents, below 2^30 */
    int32_t first_x, final_x; /* the rounded ends */
};

static struct point transposed(struct point point)
{
    return (struct point){point.y, point.x};
}

static struct course course_between(struct point from, struct point to)
{
    bool steep = abs(to.y - from.y) > abs(to.x - from.x);
    if (steep) {
        from = transposed(from);
        to = transposed(to);
    }
    return (struct course){.steep = steep,
                           .from = from,
                           .sign_x = to.x < from.x ? -1 : 1,
                           .sign_y = to.y < from.y ? -1 : 1,
                           .major = max32(abs(to.x - from.x), 1),
                           .minor = abs(to.y - from.y),
                           .first_x = fixed_round(from.x),
                           .final_x = fixed_round(to.x)};
}

/* How far x is past the true start; a little below 0 where the start was rounded backwards. */
static int64_t progress_at(const struct course *course, int32_t x)
{
    return ((int64_t)x * FIXED_ONE - course->from.x) * course->sign_x;
}

/* The true line's y at x, in its own direction, plus a half, times FIXED_ONE * major: below 2^61.
 */
static int64_t scaled_y_at(const struct course *course, int32_t x)
{
    return (course->from.y * course->sign_y + FIXED_ONE / 2) * course->major +
           progress_at(course, x) * course->minor;
}

static int32_t y_at(const struct course *course, int32_t x)
{
    return course->sign_y * (int32_t)floor_div(scaled_y_at(course, x), FIXED_ONE * course->major);
}

/* The places on the longer axis that are worth walking, lowest first. */
static struct run visible_places(const struct course *course, struct box clip)
{
    if (course->steep)
        clip = (struct box){clip.y0, clip.x0, clip.y1, clip.x1};
    struct run places = {max32(min32(course->first_x, course->final_x), clip.x0),
                         min32(max32(course->first_x, course->final_x), clip.x1)};
    if (places.x0 > places.x1)
        return places;
    int32_t y0 = y_at(course, places.x0);
    int32_t y1 = y_at(course, places.x1);
    return max32(y0, y1) < clip.y0 || min32(y0, y1) > clip.y1 ? run_before(0) : places;
}

static distance distance_at(const struct course *course, int32_t x, distance length)
{
    double share = (double)progress_at(course, x) / (double)course->major;
    return share <= 0 ? 0 : share >= 1 ? length : (distance)(share * (double)length + 0.5);
}

static void walk_segment(struct painter *painter, struct point from, struct point to,
                         distance phase)
{
    struct course course = course_between(from, to);
    struct run places = visible_places(&course, painter->clip);
    if (places.x0 > places.x1)
        return;
    const struct dash *dash = &painter->pen->dash;
    distance length = distance_between(from, to);
    int32_t x = course.sign_x > 0 ? places.x0 : places.x1;
    int32_t y = y_at(&course, x);
    int64_t error = scaled_y_at(&course, x) - course.major * FIXED_ONE * y * course.sign_y;
    struct dash_cursor cursor = dash_seek(dash, phase, distance_at(&course, x, length));

    for (; x >= places.x0 && x <= places.x1; x += course.sign_x) {
        int32_t column = course.steep ? y : x;
        if (dash->count == 0 || dash_reaches(&cursor, distance_at(&course, x, length)))
            painter_span(painter, course.steep ? x : y, column, column);
        error += FIXED_ONE * course.minor;
        if (error >= FIXED_ONE * course.major) {
            error -= FIXED_ONE * course.major;
            y += course.sign_y;
        }
    }
}

/* Plain lines, held back so that the loops that draw several at once get their chance. */
struct batch {
    struct inked_line lines[BATCH_LINES];
    size_t count;
};

static void flush(const struct painter *painter, struct batch *batch)
{
    if (batch->count > 0)
        algorithm_draw(painter->pen->algorithm, &painter->canvas->surface, painter->clip,
                       batch->lines, batch->count);
    batch->count = 0;
}

static void paint_pixel(void *painter, int32_t x, int32_t y)
{
    painter_span(painter, y, x, x);
}

static bool may_stray(const struct pen *pen)
{
    return pen->dash.count == 0 &&
           (pen->algorithm == ALGORITHM_SIMPLE || pen->algorithm == ALGORITHM_IMPROVED ||
            pen->algorithm == ALGORITHM_DDA);
}

static struct line rounded_line(struct point from, struct point to)
{
    return (struct line){fixed_round(from.x), fixed_round(from.y), fixed_round(to.x),
                         fixed_round(to.y)};
}

static bool keeps_fractions(enum algorithm algorithm, struct point from, struct point to)
{
    return algorithm == ALGORITHM_FAST && !(point_is_whole(from) && point_is_whole(to));
}

void thin_visit(enum algorithm algorithm, struct point from, struct point to,
                void (*visit)(void *data, int32_t x, int32_t y), void *data)
{
    const int32_t far = 2 * COORDINATE_REACH;
    if (!keeps_fractions(algorithm, from, to)) {
        algorithm_visit(algorithm, (struct box){-far, -far, far, far}, rounded_line(from, to),
                        visit, data);
        return;
    }
    struct course course = course_between(from, to);
    for (int32_t x = course.first_x; x != course.final_x + course.sign_x; x += course.sign_x) {
        int32_t y = y_at(&course, x);
        visit(data, course.steep ? y : x, course.steep ? x : y);
    }
}

static void draw_segment(struct painter *painter, struct batch *batch, struct point from,
                         struct point to, distance phase)
{
    const struct pen *pen = painter->pen;
    struct line line = rounded_line(from, to);
    if (pen->dash.count > 0 || keeps_fractions(pen->algorithm, from, to)) {
        walk_segment(painter, from, to, phase);
    } else if (!painter->stores) {
        algorithm_visit(pen->algorithm, painter->clip, line, paint_pixel, painter);
    } else {
        painter_damage(painter, may_stray(pen) ? painter->clip : line_bounds(line));
        batch->lines[batch->count++] = (struct inked_line){line, painter->pixel};
        if (batch->count == BATCH_LINES)
            flush(painter, batch);
    }
}

bool thin_path(struct painter *painter, const struct path *path)
{
    struct box bounds = points_bounds(path->points + path->drawn, path->count - path->drawn, 1);
    if (!may_stray(painter->pen) && !painter_narrow(painter, bounds))
        return true;
    if (path_segments(path) > 1 && !painter_paint_once(painter))
        return false;

    struct batch batch;
    batch.count = 0;
    distance phase = path->phase;
    for (size_t i = 0; i < path_segments(path); i++) {
        struct point to = path_segment_end(path, i);
        painter->muted = i < path->drawn;
        if (!painter->muted || path->avoids)
            draw_segment(painter, &batch, path->points[i], to, phase);
        if (painter->pen->dash.count > 0)
            phase += distance_between(path->points[i], to);
    }
    flush(painter, &batch);
    return true;
}
