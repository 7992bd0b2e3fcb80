/* Any shape as a job. */
#pragma once

#include "raster/job.h"
#include "raster/shape.h"
#include "raster/snapshot.h"

/* NULL when memory runs out. The pen is copied; the shape's points and text must outlast the job.
 * `surface` gives only size and format. `source` is the one picture that a flood reads, in
 * job_next() alone, and NULL for any other shape; the flood sets source->needed to BOX_EMPTY before
 * it gives its first box. */
struct job *shape_job_create(const struct pen *pen, const struct shape *shape,
                             const struct surface *surface, struct snapshot *source);
