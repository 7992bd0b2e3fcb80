/* Draws an image. A program that uses this links $(PIXMAN_LIBS). */
#pragma once

#include "image/image.h"
#include "raster/job.h"

/* The image must outlast the job. `clip` is inside the surface. NULL when memory runs out. */
struct job *image_job_create(const struct placed_image *placed, struct box clip);
