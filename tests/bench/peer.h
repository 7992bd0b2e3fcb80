/* Something that draws a workload from values, not from text. */
#pragma once

#include "workload.h"

struct peer {
    const char *name;
    void *(*prepare)(const struct workload *workload);
    /* Only this is timed. It returns once every pixel is written. */
    void (*draw)(void *state, const struct workload *workload);
    void (*finish)(void *state);
    /* To check that a peer does the daemon's work. NULL for those that are not its peers. */
    size_t (*count_lit)(void *state);
};
