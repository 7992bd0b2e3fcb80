#include "raster/thin.h"

#include <stdlib.h>

#include "../bitmap.h"
#include "../dash.h"
#include "raster/algorithms.h"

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
static struct range visible_places(const struct course *course, struct box clip)
{
    if (course->steep)
        clip = (struct box){clip.y0, clip.x0, clip.y1, clip.x1};
    struct range places = {max32(min32(course->first_x, course->final_x), clip.x0),
                           min32(max32(course->first_x, course->final_x), clip.x1)};
    if (places.first > places.last)
        return places;
    int32_t y0 = y_at(course, places.first);
    int32_t y1 = y_at(course, places.last);
    return max32(y0, y1) < clip.y0 || min32(y0, y1) > clip.y1 ? range_before(0) : places;
}

static distance distance_at(const struct course *course, int32_t x, distance length)
{
    double share = (double)progress_at(course, x) / (double)course->major;
    return share <= 0 ? 0 : share >= 1 ? length : (distance)(share * (double)length + 0.5);
}

void thin_visit_dashed(enum algorithm algorithm, const struct dash *dash, int64_t phase,
                       struct point from, struct point to, struct box clip,
                       void (*visit)(void *data, int32_t x, int32_t y), void *data)
{
    if (dash->count == 0 && !thin_keeps_fractions(algorithm, from, to)) {
        algorithm_visit(algorithm, clip, thin_rounded(from, to), visit, data);
        return;
    }
    struct course course = course_between(from, to);
    struct range places = visible_places(&course, clip);
    if (places.first > places.last)
        return;
    distance length = distance_between(from, to);
    int32_t x = course.sign_x > 0 ? places.first : places.last;
    int32_t y = y_at(&course, x);
    int64_t error = scaled_y_at(&course, x) - course.major * FIXED_ONE * y * course.sign_y;
    struct dash_cursor cursor = dash_seek(dash, phase, distance_at(&course, x, length));

    for (; x >= places.first && x <= places.last; x += course.sign_x) {
        int32_t column = course.steep ? y : x;
        int32_t row = course.steep ? x : y;
        if (box_contains(clip, column, row) &&
            (dash->count == 0 || dash_reaches(&cursor, distance_at(&course, x, length))))
            visit(data, column, row);
        error += FIXED_ONE * course.minor;
        if (error >= FIXED_ONE * course.major) {
            error -= FIXED_ONE * course.major;
            y += course.sign_y;
        }
    }
}

void thin_visit(enum algorithm algorithm, struct point from, struct point to,
                void (*visit)(void *data, int32_t x, int32_t y), void *data)
{
    const int32_t far = 2 * COORDINATE_REACH;
    if (!thin_keeps_fractions(algorithm, from, to)) {
        algorithm_visit(algorithm, (struct box){-far, -far, far, far}, thin_rounded(from, to),
                        visit, data);
        return;
    }
    struct course course = course_between(from, to);
    for (int32_t x = course.first_x; x != course.final_x + course.sign_x; x += course.sign_x) {
        int32_t y = y_at(&course, x);
        visit(data, course.steep ? y : x, course.steep ? x : y);
    }
}
