#include "mode.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Wide enough for 60 to find 59.94, and 75 to find 74.99. */
#define REFRESH_TOLERANCE_HZ 0.5

static uint64_t common_divisor(uint64_t a, uint64_t b)
{
    while (b) {
        uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

struct mode mode_from_timings(struct timings timings)
{
    uint64_t pixels = timings_pixel_rate(&timings);
    uint64_t each = timings_pixel_count(&timings);
    /* Panels on SPI and the like have no timings, or a token pixel clock of 1 kHz. */
    if (!each || pixels < each) {
        pixels = 60;
        each = 1;
        timings.kilohertz = 0;
    }
    uint64_t divisor = common_divisor(pixels, each);
    while (pixels / divisor > UINT32_MAX)
        divisor *= 2;
    return (struct mode){.width = timings.horizontal.visible,
                         .height = timings.vertical.visible,
                         .refresh_numerator = (uint32_t)(pixels / divisor),
                         .refresh_denominator = (uint32_t)((each + divisor - 1) / divisor),
                         .interlaced = (timings.flags & TIMING_INTERLACE) != 0,
                         .timings = timings};
}

uint64_t mode_period(const struct mode *mode)
{
    return SECOND * mode->refresh_denominator / mode->refresh_numerator;
}

/* The rate as the mode's name gives it. */
static uint32_t named_millihertz(const struct mode *mode)
{
    char rate[32];
    snprintf(rate, sizeof rate, MODE_RATE_FORMAT, mode_hertz(mode));
    return (uint32_t)lround(strtod(rate, NULL) * 1000);
}

/* Lower is better; infinite for a mode that does not fit. */
static double misfit(const struct mode *mode, struct mode_request request)
{
    if (request.width && (mode->width != request.width || mode->height != request.height))
        return INFINITY;
    if ((request.interlaced || request.number) && mode->interlaced != request.interlaced)
        return INFINITY;
    if (request.number && mode->number != request.number)
        return INFINITY;
    if (!request.millihertz)
        return mode->preferred ? 0 : 1;
    if (request.number && named_millihertz(mode) == request.millihertz)
        return 0;
    double distance = fabs(mode_hertz(mode) - request.millihertz / 1000.0);
    return distance <= REFRESH_TOLERANCE_HZ ? distance : INFINITY;
}

bool mode_choose(const struct mode *modes, size_t count, struct mode_request request, size_t *index)
{
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        if (misfit(&modes[i], request) < least) {
            least = misfit(&modes[i], request);
            *index = i;
        }
    }
    return least < INFINITY;
}

/* What the mode's name asks for, without its number. */
static struct mode_request request_for(const struct mode *mode)
{
    return (struct mode_request){.width = mode->width,
                                 .height = mode->height,
                                 .millihertz = named_millihertz(mode),
                                 .interlaced = mode->interlaced};
}

static bool has_name(const struct mode *mode, struct mode_request name)
{
    return mode->width == name.width && mode->height == name.height &&
           mode->interlaced == name.interlaced && named_millihertz(mode) == name.millihertz;
}

void mode_number_all(struct mode *modes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct mode_request name = request_for(&modes[i]);
        size_t chosen = i;
        mode_choose(modes, count, name, &chosen);
        modes[i].number = chosen == i ? 1 : 2;
        for (size_t earlier = 0; chosen != i && earlier < i; earlier++)
            modes[i].number += earlier != chosen && has_name(&modes[earlier], name);
    }
}

uint64_t mode_refresh_at(const struct output_state *state, uint64_t time)
{
    uint64_t elapsed = time > state->refresh_time ? time - state->refresh_time : 0;
    return state->refresh_count + (uint64_t)((double)elapsed / SECOND * mode_hertz(&state->mode));
}

void mode_note_refresh(struct output_state *state, uint64_t time)
{
    uint64_t period = mode_period(&state->mode);
    if (time > state->refresh_time)
        state->refresh_count += (time - state->refresh_time + period / 2) / period;
    state->refresh_time = time;
}
