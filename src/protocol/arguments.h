/* Takes typed values from a call's words. Each returns false with the call's problem set. */
#pragma once

#include "call.h"

/* Which side of the picture N% is a share of. */
enum axis {
    AXIS_X,
    AXIS_Y,
    AXIS_SHORTER,
};

bool has_more(const struct call *call);
/* Takes the next word only if it is this keyword. */
bool take_if(struct call *call, const char *keyword);

bool take_word(struct call *call, struct text *word);
bool take_choice(struct call *call, const char *const *names, size_t count, size_t *choice);
bool take_on_off(struct call *call, bool *on);
/* `what` names the value in the error, as in "a width". */
bool take_number(struct call *call, const char *what, double low, double high, double *value);
bool take_length(struct call *call, const char *what, double low, double high, fixed *length);
/* A length above 0, or N% of the shorter side, which is never rounded down to 0. */
bool take_size(struct call *call, const char *what, double low, double high, fixed *size);
bool take_duration(struct call *call, uint64_t *nanoseconds);
/* This and take_point() add the origin. A box is rounded to whole pixels. */
bool take_box(struct call *call, struct box *box);

/* Where a colour is all that follows, so that rrggbb and R G B are safe to take. */
bool take_any_color(struct call *call, struct color *color);

bool need_picture(struct call *call);
/* The handler of a command with no arguments, whose variant is the kind of request. */
bool make_bare_request(struct call *call);

/* An error that ends in the command's usage. It returns false. */
bool fail_usage(struct call *call, const char *cause);

bool take_coordinate(struct call *call, enum axis axis, fixed *coordinate);

/* The slow paths of the inline functions below. Each word is one that words_take() gave. */
bool take_each_point(struct call *call, struct point *points, size_t count);
bool read_point(struct call *call, struct text x, struct text y, struct point *point);
bool read_last_color(struct call *call, struct text word, struct color *color);
bool refuse_more(struct call *call);

/* Makes one or two points of a scan's values. */
ALWAYS_INLINE void points_from(struct point *points, const fixed *values, uint32_t count,
                               struct point origin)
{
    /* Stored as one vector, or a wide load that follows would stall. */
    typedef uint32_t two_points __attribute__((vector_size(2 * sizeof *points)));
    two_points sums;
    memcpy(&sums, values, sizeof sums);
    sums += (two_points){(uint32_t)origin.x, (uint32_t)origin.y, (uint32_t)origin.x,
                         (uint32_t)origin.y};
    memcpy(points, &sums, count * sizeof *points);
}

/* Takes one or two points if the scan has read them, as it has most. It sets no problem. */
ALWAYS_INLINE bool take_scanned_points(struct call *call, struct point *points, uint32_t count)
{
    const fixed *values = words_take_values(&call->words, 2 * count);
    if (values)
        points_from(points, values, count, call->session->origin);
    return values != NULL;
}

/* One or two. */
ALWAYS_INLINE bool take_points(struct call *call, struct point *points, uint32_t count)
{
    return take_scanned_points(call, points, count) || take_each_point(call, points, count);
}

ALWAYS_INLINE bool take_point(struct call *call, struct point *point)
{
    return take_points(call, point, 1);
}

/*
 * Takes up to `most` further lines that repeat this one's command with only so many points, one or
 * two, which the scan has read. Returns how many. Such lines count as having run, so the handler
 * must not then fail. Only for a call that `is_repeated`.
 */
size_t take_repeats(struct call *call, uint32_t point_count, struct point *points, size_t most);

ALWAYS_INLINE bool take_end(struct call *call)
{
    return words_are_used_up(&call->words) || refuse_more(call);
}

/* Takes [COLOR] and the end of the line. The colour is the pen's if there is none. */
ALWAYS_INLINE bool take_last_color(struct call *call, struct color *color)
{
    *color = call->session->pen.color;
    return words_are_used_up(&call->words) ||
           read_last_color(call, words_take(&call->words), color);
}
