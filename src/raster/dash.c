#include "dash.h"

#include <math.h>

#define FAR_AWAY (INT64_MAX / 4)

double dash_density(const struct dash *dash)
{
    return dash->count > 0 ? (double)dash->count / 2 / distance_to_pixels(dash_period(dash)) : 0;
}

struct dash_iterator dash_seek(const struct dash *dash, distance phase, distance at)
{
    distance period = dash_period(dash);
    if (period == 0)
        return (struct dash_iterator){dash, 0, -FAR_AWAY, FAR_AWAY};

    distance start = floor_div(phase + at - 1, period) * period - phase;
    struct dash_iterator iterator = {dash, 0, start, start + dash_length(dash, 0)};
    while (iterator.end < at)
        dash_advance(&iterator);
    return iterator;
}

void dash_advance(struct dash_iterator *iterator)
{
    if (iterator->end == FAR_AWAY) {
        iterator->start = FAR_AWAY;
        return;
    }
    iterator->start = iterator->end + dash_length(iterator->dash, iterator->index + 1);
    iterator->index = iterator->index + 2 < iterator->dash->count ? iterator->index + 2 : 0;
    iterator->end = iterator->start + dash_length(iterator->dash, iterator->index);
}

bool dash_reaches(struct dash_iterator *iterator, distance at)
{
    while (iterator->end <= at)
        dash_advance(iterator);
    return iterator->start <= at;
}

bool dash_is_on(const struct dash *dash, distance at)
{
    struct dash_iterator iterator = dash_seek(dash, 0, at);
    return dash_reaches(&iterator, at);
}

enum tip dash_closing_tip(const struct dash *dash, distance phase, distance length)
{
    return dash_is_on(dash, phase) && dash_is_on(dash, phase + length - 1) ? TIP_SEAM : TIP_END;
}

/* `overrun` is how far the dash goes past this tip of the stretch. */
static bool has_cap(enum tip tip, distance overrun)
{
    return overrun < 0 || tip == TIP_END || (overrun == 0 && tip == TIP_JOINT);
}

bool dash_next_mark(struct dash_iterator *iterator, const struct stretch *stretch, distance limit,
                    struct mark *mark)
{
    distance length = stretch->length;
    while (iterator->start <= limit && iterator->start <= length) {
        distance start = iterator->start;
        distance end = iterator->end;
        dash_advance(iterator);
        bool is_dot = start == end && start >= 0;
        if (is_dot || (end > 0 && start < length)) {
            *mark = (struct mark){start > 0 ? start : 0, end < length ? end : length,
                                  is_dot || has_cap(stretch->start, -start),
                                  is_dot || has_cap(stretch->end, end - length)};
            return true;
        }
    }
    return false;
}
