/* What each kind of job provides. */
#pragma once

#include "primitive.h"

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

/* Cuts a box into strips of rows, from the top down. */
struct strips {
    struct box rest;
    int32_t rows;
};

/* Each strip takes at most `limit` of the box's `total`, of cost or bytes, or is one row. */
static inline struct strips strips_of(struct box box, uint64_t total, uint64_t limit)
{
    int32_t height = box_height(box);
    return (struct strips){
        box, total <= limit ? height : max32(1, (int32_t)((uint64_t)height * limit / total))};
}

static inline bool strips_next(struct strips *strips, struct box *strip)
{
    if (box_is_empty(strips->rest))
        return false;
    *strip = strips->rest;
    strip->y1 = min32(strip->y1, strip->y0 + strips->rows - 1);
    strips->rest.y0 = strip->y1 + 1;
    return true;
}

enum {
    STRIP_JOB_ROOM = 2048,
};

/*
 * Draws a prepared shape that costs too much, a strip of rows at a time. `prepare` must always
 * write the shape, in at most STRIP_JOB_ROOM bytes, and the shape must need no workspace.
 */
struct job *strip_job_create(const struct primitive *primitive, prepare_function *prepare);
