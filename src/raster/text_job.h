/* A line of text that is too large or too long to prepare. */
#pragma once

#include "primitive.h"
#include "raster/job.h"

struct job *text_job_create(const struct primitive *primitive);
