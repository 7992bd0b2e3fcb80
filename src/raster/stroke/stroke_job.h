/* Thick or antialiased strokes of any size, in steps. */
#pragma once

#include "../primitive.h"
#include "raster/job.h"

struct job *stroke_job_create(const struct primitive *primitive);
