/* What passes between a step of work and whoever drives it. */
#pragma once

#include "base/problem.h"
#include "base/step.h"

#include <stdint.h>

#define FOREVER UINT64_MAX

struct progress {
    bool is_hurried; /* it should not wait for the clock */
    /* When a blocked step wants to be tried again, on loop_now()'s clock. It starts as FOREVER. */
    uint64_t deadline;
    /* Why a step failed, and for which line. The line starts as the last one taken. */
    struct problem *problem;
    uint64_t line_number;
};
