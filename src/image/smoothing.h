/* Scales an image smoothly, with pixman. */
#pragma once

#include "image/image.h"
#include "raster/picture_job.h"

/* NULL when memory runs out. */
struct patch_source *smoothing_create(const struct placed_image *placed);
