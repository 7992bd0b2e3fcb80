/* How replies and the test card name a mode. */
#pragma once

#include <stdio.h>

#include "display/display.h"

struct mode_name {
    char string[40];
};

static inline struct mode_name mode_name(const struct mode *mode)
{
    struct mode_name name;
    snprintf(name.string, sizeof name.string, "%dx%d@%.5g", mode->width, mode->height,
             (double)mode->refresh_numerator / mode->refresh_denominator);
    return name;
}
