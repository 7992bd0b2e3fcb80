#include "mode.h"

#include <math.h>

/* Wide enough for 60 to find 59.94, and 75 to find 74.99. */
#define REFRESH_TOLERANCE_HZ 0.5

double mode_hertz(const struct mode *mode)
{
    return (double)mode->refresh_numerator / mode->refresh_denominator;
}

uint64_t mode_period(const struct mode *mode)
{
    return SECOND * mode->refresh_denominator / mode->refresh_numerator;
}

/* Lower is better; infinite for a mode that does not fit. */
static double misfit(const struct mode *mode, struct mode_request request)
{
    if (request.width && (mode->width != request.width || mode->height != request.height))
        return INFINITY;
    if (!request.millihertz)
        return mode->preferred ? 0 : 1;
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

void mode_note_refresh(struct output_state *state, uint64_t time)
{
    uint64_t period = mode_period(&state->mode);
    if (time > state->refresh_time)
        state->refresh_count += (time - state->refresh_time + period / 2) / period;
    state->refresh_time = time;
}
