/* Takes typed values from a call's words. Each returns false with the call's problem set. */
#pragma once

#include "call.h"
#include "decimal.h"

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

/* These read a word that words_take() gave, and serve the functions after them. */
bool read_coordinate(struct call *call, struct text word, enum axis axis, fixed *coordinate);
bool read_last_color(struct call *call, struct text word, struct color *color);
bool refuse_more(struct call *call);

ALWAYS_INLINE bool word_as_coordinate(struct call *call, struct text word, enum axis axis,
                                      fixed *coordinate)
{
    /* A radius of -0.001 would round to 0. */
    if ((axis != AXIS_SHORTER || *word.bytes != '-') && decimal_parse(word, coordinate))
        return true;
    return read_coordinate(call, word, axis, coordinate);
}

ALWAYS_INLINE bool take_coordinate(struct call *call, enum axis axis, fixed *coordinate)
{
    return word_as_coordinate(call, words_take(&call->words), axis, coordinate);
}

ALWAYS_INLINE bool take_point(struct call *call, struct point *point)
{
    fixed x;
    fixed y;
    if (!take_coordinate(call, AXIS_X, &x) || !take_coordinate(call, AXIS_Y, &y))
        return false;
    *point = (struct point){x + call->session->origin.x, y + call->session->origin.y};
    return true;
}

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
