/* A drawing that is too long for a batch: a job, with the memory and snapshot that it holds. */
#pragma once

#include "pipeline.h"
#include "raster/job.h"

/* Zeroed, there is none. */
struct long_drawing {
    struct job *job;
    struct open_snapshot *source; /* what a flood reads */
    size_t counted_bytes;
    struct box box; /* of the last step, which is not yet painted if it awaits readers */
    bool has_had_a_step, awaits_memory, awaits_readers;
};

/* Each gives STEP_DONE once the drawing has begun, and may have to wait for memory. */
enum step long_drawing_begin_shape(struct long_drawing *drawing, struct pipeline *pipeline,
                                   struct page_name target, const struct pen *pen,
                                   const struct shape *shape, struct problem *problem);
enum step long_drawing_begin_pattern(struct long_drawing *drawing, struct pipeline *pipeline,
                                     struct page_name target, const struct pen *pen,
                                     const struct pattern_request *request,
                                     struct problem *problem);
enum step long_drawing_begin_image(struct long_drawing *drawing, struct pipeline *pipeline,
                                   struct page_name target, struct box clip,
                                   const struct placed_image *placed, struct problem *problem);

/* Whether beginning would only be told again to wait for memory. */
bool long_drawing_must_wait(struct long_drawing *drawing, const struct pipeline *pipeline);

/* Drops the drawing, unless there is more of it. */
enum step long_drawing_step(struct long_drawing *drawing, struct pipeline *pipeline,
                            struct page_name target, struct problem *problem);
void long_drawing_drop(struct long_drawing *drawing, struct pipeline *pipeline);
