/*
 * Showing S frames a second on D refreshes is a line from (0, 0) to (D, S): refresh k, from 1,
 * shows frame ceil(k*S/D). It is stepped with an integer error term, so it never drifts.
 */
#pragma once

#include <stdbool.h>

#include "base/rate.h"

struct pulldown {
    uint64_t frames, refreshes; /* S and D over a common denominator */
    uint64_t error;
};

/*
 * False for a source more than 1% faster than the display. A source that is only slightly faster
 * gets every refresh.
 */
bool pulldown_start(struct pulldown *pulldown, struct rate source, struct rate display);
/* The number of refreshes that the next frame stays for. */
uint64_t pulldown_next_hold(struct pulldown *pulldown);

/* Refresh number `count` began at `time`, in nanoseconds. */
struct refresh_clock {
    struct rate rate;
    uint64_t count, time;
};

uint64_t refresh_at(struct refresh_clock clock, uint64_t time);
/* A time just inside that refresh. */
uint64_t refresh_start(struct refresh_clock clock, uint64_t refresh);

/* One connection's timetable. Zeroed, it has no rate. */
struct pacer {
    struct rate source, display;
    struct pulldown pulldown;
    bool running;
    uint64_t due, hold; /* the next frame's refresh, and how long the last one stays */
};

/* The first refresh, from `now` on, in which the next frame may go out. */
uint64_t pacer_due(struct pacer *pacer, struct rate display, uint64_t now);
/* A frame went out in refresh `now`. Returns whether it was late. */
bool pacer_advance(struct pacer *pacer, uint64_t now);
