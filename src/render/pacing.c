#include "pacing.h"

#include <math.h>

bool pulldown_start(struct pulldown *pulldown, struct rate source, struct rate display)
{
    uint64_t frames = (uint64_t)source.numerator * display.denominator;
    uint64_t refreshes = (uint64_t)display.numerator * source.denominator;
    *pulldown = (struct pulldown){frames < refreshes ? frames : refreshes, refreshes, 0};
    return frames <= refreshes + refreshes / 100;
}

uint64_t pulldown_next_hold(struct pulldown *pulldown)
{
    uint64_t run = pulldown->error + pulldown->refreshes;
    pulldown->error = run % pulldown->frames;
    return run / pulldown->frames;
}

/* Each time is worked out from the clock's mark, so rounding never adds up. */
static double period(struct refresh_clock clock)
{
    return 1e9 * clock.rate.denominator / clock.rate.numerator;
}

uint64_t refresh_at(struct refresh_clock clock, uint64_t time)
{
    double elapsed = (double)(int64_t)(time - clock.time);
    return clock.count + (elapsed > 0 ? (uint64_t)(elapsed / period(clock)) : 0);
}

uint64_t refresh_start(struct refresh_clock clock, uint64_t refresh)
{
    const uint64_t margin = 1000;
    if (refresh <= clock.count)
        return clock.time;
    return clock.time + (uint64_t)llround((double)(refresh - clock.count) * period(clock)) + margin;
}

uint64_t pacer_due(struct pacer *pacer, struct rate display, uint64_t now)
{
    bool same_display = display.numerator == pacer->display.numerator &&
                        display.denominator == pacer->display.denominator;
    /* A new mode has another rate, or counts its refreshes afresh. */
    if (!same_display || pacer->due > now + pacer->hold) {
        pacer->display = display;
        pacer->running = false;
    }
    return pacer->running && pacer->due > now ? pacer->due : now;
}

bool pacer_advance(struct pacer *pacer, uint64_t now)
{
    if (pacer->source.numerator == 0)
        return false;
    if (!pacer->running) {
        pulldown_start(&pacer->pulldown, pacer->source, pacer->display);
        pacer->running = true;
        pacer->due = now;
    }
    bool late = now > pacer->due;
    pacer->hold = pulldown_next_hold(&pacer->pulldown);
    /* A frame that missed its whole turn moves the timetable, or the next frames would rush. */
    if (now >= pacer->due + pacer->hold)
        pacer->due = now;
    pacer->due += pacer->hold;
    return late;
}
