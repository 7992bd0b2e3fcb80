/* The area is found on the whole surface; the clip only limits what is painted. */
#pragma once

#include "../primitive.h"
#include "raster/job.h"

struct job *flood_job_create(const struct primitive *primitive);
