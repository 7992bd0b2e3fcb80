/* One line of text. */
#pragma once

#include "primitive.h"
#include "raster/job.h"

struct job *text_job_create(const struct primitive *primitive);
