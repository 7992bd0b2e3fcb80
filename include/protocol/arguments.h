/* Takes typed values from a call's words. Each returns false with the call's problem set. */
#pragma once

#include "protocol/session.h"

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
bool take_coordinate(struct call *call, enum axis axis, fixed *coordinate);
/* These two add the origin. A box is rounded to whole pixels. */
bool take_point(struct call *call, struct point *point);
bool take_box(struct call *call, struct box *box);

/* Leaves the colour alone if the words have ended. */
bool take_last_color(struct call *call, struct color *color);
/* Where a colour is all that follows, so that rrggbb and R G B are safe to take. */
bool take_any_color(struct call *call, struct color *color);

bool need_picture(struct call *call);

/* Errors that end in the command's usage. They return false. */
bool fail_usage(struct call *call, const char *cause);
bool fail_too_many(struct call *call);
