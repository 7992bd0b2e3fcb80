#include "long_drawing.h"

#include "image/image_job.h"
#include "raster/job.h"
#include "video/mode.h"

enum {
    /* A small job always starts, so ordinary drawing never queues behind monsters. */
    SMALL_JOB = 1 << 20,
    JOBS_LIMIT = 128 << 20,
};

/* Long enough for most drawings, so that other clients see those happen all at once. */
#define FIRST_STEP (12 * MILLISECOND)

void long_drawing_drop(struct long_drawing *drawing, struct pipeline *pipeline)
{
    job_destroy(drawing->job);
    pipeline_close_snapshot(pipeline, drawing->source);
    pipeline->job_bytes -= drawing->counted_bytes;
    if (drawing->counted_bytes > 0)
        pipeline->progressed(pipeline->data);
    *drawing = (struct long_drawing){0};
}

static enum step begin(struct long_drawing *drawing, struct pipeline *pipeline, struct job *job,
                       struct problem *problem)
{
    drawing->job = job;
    if (!job) {
        long_drawing_drop(drawing, pipeline);
        problem_out_of_memory(problem);
        return STEP_FAILED;
    }
    /* Floods are few already, as each has a snapshot. */
    size_t size = job_size(job) > SMALL_JOB && !drawing->source ? job_size(job) : 0;
    if (size > 0 && pipeline->job_bytes >= JOBS_LIMIT) {
        long_drawing_drop(drawing, pipeline);
        drawing->awaits_memory = true;
        return STEP_BLOCKED;
    }
    drawing->counted_bytes = size;
    pipeline->job_bytes += size;
    return STEP_DONE;
}

enum step long_drawing_begin_shape(struct long_drawing *drawing, struct pipeline *pipeline,
                                   struct page_name target, const struct pen *pen,
                                   const struct shape *shape, struct problem *problem)
{
    if (shape->kind == SHAPE_FLOOD) {
        enum step step =
            pipeline_open_snapshot(pipeline, target, BOX_EVERYWHERE, &drawing->source, problem);
        if (step != STEP_DONE)
            return step;
    }
    struct job *job = shape_job_create(pen, shape, pipeline_page(pipeline, target),
                                       drawing->source ? &drawing->source->snapshot : NULL);
    return begin(drawing, pipeline, job, problem);
}

enum step long_drawing_begin_pattern(struct long_drawing *drawing, struct pipeline *pipeline,
                                     struct page_name target, const struct pen *pen,
                                     const struct pattern_request *request, struct problem *problem)
{
    const struct surface *page = pipeline_page(pipeline, target);
    const struct output_state *state =
        output_state(display_output(pipeline->display, target.output));
    char label[128];
    snprintf(label, sizeof label, "%s %s %s", state->name, mode_name(&state->mode).string,
             format_layouts[page->format].name);
    return begin(drawing, pipeline, pattern_job_create(pen, request, label, page), problem);
}

enum step long_drawing_begin_image(struct long_drawing *drawing, struct pipeline *pipeline,
                                   struct page_name target, struct box clip,
                                   const struct placed_image *placed, struct problem *problem)
{
    clip = box_intersect(clip, surface_bounds(pipeline_page(pipeline, target)));
    return begin(drawing, pipeline, image_job_create(placed, clip), problem);
}

bool long_drawing_must_wait(struct long_drawing *drawing, const struct pipeline *pipeline)
{
    drawing->awaits_memory &= pipeline->job_bytes >= JOBS_LIMIT;
    return drawing->awaits_memory;
}

static void paint(void *job, const struct surface *surface)
{
    job_paint(job, surface);
}

enum step long_drawing_step(struct long_drawing *drawing, struct pipeline *pipeline,
                            struct page_name target, struct problem *problem)
{
    pipeline_finish(pipeline);
    uint64_t end = drawing->has_had_a_step ? 0 : loop_now() + FIRST_STEP;
    enum step step = STEP_MORE;
    drawing->has_had_a_step = true;
    if (drawing->source && !pipeline_renew_snapshot(pipeline, drawing->source, problem))
        step = STEP_FAILED;
    for (bool has_time = true; step == STEP_MORE && has_time; has_time = loop_now() < end) {
        if (!drawing->awaits_readers && !job_next(drawing->job, &drawing->box)) {
            step = STEP_DONE;
            break;
        }
        enum step spared = pipeline_spare_box(pipeline, target, drawing->box);
        drawing->awaits_readers = spared != STEP_DONE;
        if (drawing->awaits_readers)
            return spared;
        pipeline_paint(pipeline, target,
                       (struct painting){paint, drawing->job, .box = drawing->box});
    }
    if (step != STEP_MORE)
        long_drawing_drop(drawing, pipeline);
    return step;
}
