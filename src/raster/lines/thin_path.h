/* Aliased paths, one pixel wide. */
#pragma once

#include "../primitive.h"
#include "raster/job.h"

bool thin_path_prepare(const struct primitive *primitive, void *room,
                       struct preparation *preparation);
struct job *thin_path_job_create(const struct primitive *primitive);
