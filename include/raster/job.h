/*
 * A drawing of any size, done in short steps on one thread. A job gets all its memory at the start.
 * No job is created or stepped while a prepared shape is still to be drawn, so a job may empty the
 * glyph cache, which prepared text points into.
 */
#pragma once

#include "raster/shape.h"
#include "raster/snapshot.h"
#include "raster/surface.h"

struct job;

/* Does up to about a millisecond's work, whatever the input. False once the drawing is complete.
 * Otherwise *box, which may be empty, holds all that job_paint() would now change. */
bool job_next(struct job *job, struct box *box);
/*
 * Paints the last step, also in about a millisecond, on each of any number of surfaces. After a
 * change of mode, a surface may have another size, steps or format than the job began with, and the
 * job then only has to stay inside it.
 */
void job_paint(struct job *job, const struct surface *surface);
/* Roughly the bytes that it holds. */
size_t job_size(const struct job *job);
/* Also takes NULL. */
void job_destroy(struct job *job);

/* Any shape as a job, or NULL when memory runs out. The pen is copied; the shape's points and text
 * must outlast the job. `surface` gives only size and format. `source` is the one picture that a
 * flood reads, in job_next() alone, and NULL for any other shape; the flood sets source->needed to
 * BOX_EMPTY before it gives its first box. */
struct job *shape_job_create(const struct pen *pen, const struct shape *shape,
                             const struct surface *surface, struct snapshot *source);
