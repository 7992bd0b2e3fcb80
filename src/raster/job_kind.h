/* What each kind of job provides. */
#pragma once

#include "raster/job.h"

enum {
    /* What one step should cost, roughly in nanoseconds. */
    STEP_COST = 1000000,
};

struct job_kind {
    /* *box starts empty. */
    bool (*next)(struct job *job, struct box *box);
    /* Paints the step, inside `box`, which is inside the surface and is not empty. */
    void (*paint)(struct job *job, const struct surface *surface, struct box box);
    /* Frees what the job points to. May be NULL. */
    void (*finish)(struct job *job);
};

/* The first member of each job, which comes from malloc. */
struct job {
    const struct job_kind *kind;
    size_t size;
    struct box box; /* of the last step */
};
