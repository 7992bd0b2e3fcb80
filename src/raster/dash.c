#include "dash.h"

#include <math.h>

#define FAR_AWAY (INT64_MAX / 4)

static distance length_at(const struct dash *dash, size_t index)
{
    return dash->lengths[index] * (DISTANCE_ONE / FIXED_ONE);
}

static distance period_of(const struct dash *dash)
{
    distance period = 0;
    for (size_t i = 0; i < dash->count; i++)
        period += length_at(dash, i);
    return period;
}

double dash_density(const struct dash *dash)
{
    return dash->count > 0 ? (double)dash->count / 2 / distance_to_pixels(period_of(dash)) : 0;
}

struct dash_cursor dash_seek(const struct dash *dash, distance phase, distance at)
{
    distance period = period_of(dash);
    if (period == 0)
        return (struct dash_cursor){dash, 0, -FAR_AWAY, FAR_AWAY};

    distance start = floor_div(phase + at - 1, period) * period - phase;
    struct dash_cursor cursor = {dash, 0, start, start + length_at(dash, 0)};
    while (cursor.end < at)
        dash_advance(&cursor);
    return cursor;
}

void dash_advance(struct dash_cursor *cursor)
{
    if (cursor->end == FAR_AWAY) {
        cursor->start = FAR_AWAY;
        return;
    }
    cursor->start = cursor->end + length_at(cursor->dash, cursor->index + 1);
    cursor->index = cursor->index + 2 < cursor->dash->count ? cursor->index + 2 : 0;
    cursor->end = cursor->start + length_at(cursor->dash, cursor->index);
}

bool dash_reaches(struct dash_cursor *cursor, distance at)
{
    while (cursor->end <= at)
        dash_advance(cursor);
    return cursor->start <= at;
}

bool dash_is_on(const struct dash *dash, distance at)
{
    struct dash_cursor cursor = dash_seek(dash, 0, at);
    return dash_reaches(&cursor, at);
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

bool dash_next_mark(struct dash_cursor *cursor, const struct stretch *stretch, distance limit,
                    struct mark *mark)
{
    distance length = stretch->length;
    while (cursor->start <= limit && cursor->start <= length) {
        distance start = cursor->start;
        distance end = cursor->end;
        dash_advance(cursor);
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
