/* Which code draws each primitive. */
#pragma once

#include "primitive.h"
#include "raster/job.h"

struct primitive_code {
    prepare_function *prepare; /* NULL if it always needs a job */
    /* NULL if strip_job.h can draw it. */
    struct job *(*job_create)(const struct primitive *primitive);
};

extern const struct primitive_code primitive_codes[PRIMITIVE_COUNT];
