/* How commands, replies and the test card name a mode. */
#pragma once

#include <stdio.h>

#include "display/display.h"

struct mode_name {
    char string[56];
};

/* The size and rate alone, which several modes may share. */
static inline struct mode_name mode_name(const struct mode *mode)
{
    struct mode_name name;
    snprintf(name.string, sizeof name.string, "%dx%d@" MODE_RATE_FORMAT, mode->width, mode->height,
             mode_hertz(mode));
    return name;
}

/* The name that chooses this mode and no other. */
static inline struct mode_name mode_unique_name(const struct mode *mode)
{
    struct mode_name name;
    size_t length =
        (size_t)snprintf(name.string, sizeof name.string, "%dx%d%s@" MODE_RATE_FORMAT, mode->width,
                         mode->height, mode->interlaced ? "i" : "", mode_hertz(mode));
    if (mode->number > 1)
        snprintf(name.string + length, sizeof name.string - length, "#%u", mode->number);
    return name;
}
