/* The pixels whose centres are inside, by even-odd and the top-left rule. */
#pragma once

#include "../primitive.h"
#include "raster/job.h"

bool polygon_prepare(const struct primitive *primitive, void *room,
                     struct preparation *preparation);
struct job *polygon_job_create(const struct primitive *primitive);
