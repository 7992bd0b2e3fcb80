/* Draws a prepared shape that costs too much, a strip of rows at a time. */
#pragma once

#include "primitive.h"
#include "raster/job.h"

enum {
    STRIP_JOB_ROOM = 2048,
};

/* `prepare` always writes the shape, in at most STRIP_JOB_ROOM bytes, and it needs no workspace. */
struct job *strip_job_create(const struct primitive *primitive, prepare_function *prepare);
