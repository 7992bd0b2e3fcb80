#include "pipeline.h"

#include <stdlib.h>

enum {
    HIGHEST_COST_LIMIT = 5000000,
    LOWEST_COST_LIMIT = HIGHEST_COST_LIMIT / 32,
};

/* Other clients wait for a batch, so on a slow processor or slow memory batches get smaller. */
#define SLOW_BATCH (10 * MILLISECOND)
#define QUICK_BATCH (3 * MILLISECOND)

bool pipeline_init(struct pipeline *pipeline, size_t worker_count)
{
    pipeline->cost_limit = HIGHEST_COST_LIMIT;
    for (size_t output = 0; output < OUTPUT_LIMIT; output++)
        pipeline->frame_damage[output] = BOX_EMPTY;
    pipeline->batches = aligned_alloc(_Alignof(struct batch), 2 * sizeof(struct batch));
    pipeline->workers = pipeline->batches ? workers_create(worker_count) : NULL;
    if (!pipeline->workers)
        free(pipeline->batches);
    return pipeline->workers != NULL;
}

void pipeline_release(struct pipeline *pipeline)
{
    pipeline_finish(pipeline);
    workers_destroy(pipeline->workers);
    free(pipeline->batches);
}

/* Returns how many there are. */
static size_t pages_of(const struct pipeline *pipeline, struct page_name target,
                       struct surface pages[2])
{
    const struct output *output = display_output(pipeline->display, target.output);
    size_t count = 0;
    if (!target.is_frame)
        pages[count++] = *output_picture(output);
    if (output_frame(output))
        pages[count++] = *output_frame(output);
    return count;
}

static void save_for_readers(struct pipeline *pipeline, struct page_name target, struct box box)
{
    struct surface pages[2];
    size_t count = pipeline->snapshots.first ? pages_of(pipeline, target, pages) : 0;
    for (size_t i = 0; i < count; i++) {
        struct page_name name = {target.output, target.is_frame || i > 0};
        snapshots_save(&pipeline->snapshots, name, &pages[i], box);
    }
}

static void report_damage(struct pipeline *pipeline, struct page_name target, struct box damage)
{
    struct output *output = display_output(pipeline->display, target.output);
    struct box *frame_damage = &pipeline->frame_damage[target.output];
    if (!target.is_frame && !box_is_empty(damage))
        output_damage(output, damage);
    if (output_frame(output))
        *frame_damage = box_union(*frame_damage, damage);
}

static void finish_drawing(struct pipeline *pipeline)
{
    const struct batch *batch = pipeline->drawing;
    if (!batch)
        return;
    uint64_t start = loop_now();
    workers_finish(pipeline->workers);
    uint64_t taken = loop_now() - start;
    if (taken > SLOW_BATCH && pipeline->cost_limit > LOWEST_COST_LIMIT)
        pipeline->cost_limit /= 2;
    else if (taken < QUICK_BATCH && batch_is_full(batch) &&
             pipeline->cost_limit <= HIGHEST_COST_LIMIT / 2)
        pipeline->cost_limit *= 2;
    pipeline->nanoseconds += taken;
    pipeline->drawing = NULL;
    report_damage(pipeline, pipeline->target, batch->damage);
}

void pipeline_submit(struct pipeline *pipeline)
{
    finish_drawing(pipeline);
    if (!pipeline->filling)
        return;
    save_for_readers(pipeline, pipeline->target, pipeline->filling->damage);
    workers_begin(pipeline->workers, pipeline->filling);
    pipeline->drawing = pipeline->filling;
    pipeline->filling = NULL;
}

void pipeline_finish(struct pipeline *pipeline)
{
    pipeline_submit(pipeline);
    finish_drawing(pipeline);
}

struct batch *pipeline_batch(struct pipeline *pipeline, struct page_name target)
{
    if (target.output != pipeline->target.output || target.is_frame != pipeline->target.is_frame) {
        pipeline_finish(pipeline);
        pipeline->target = target;
    }
    if (!pipeline->filling) {
        struct surface pages[2];
        size_t count = pages_of(pipeline, target, pages);
        pipeline->filling = &pipeline->batches[pipeline->drawing == pipeline->batches];
        batch_start(pipeline->filling, pages, count, pipeline->cost_limit);
    }
    return pipeline->filling;
}

void pipeline_paint(struct pipeline *pipeline, struct page_name target, struct box box,
                    void (*paint)(void *data, const struct surface *surface), void *data)
{
    struct surface pages[2];
    box = box_intersect(box, surface_bounds(pipeline_page(pipeline, target)));
    if (box_is_empty(box))
        return;
    save_for_readers(pipeline, target, box);
    for (size_t i = 0, count = pages_of(pipeline, target, pages); i < count; i++)
        paint(data, &pages[i]);
    report_damage(pipeline, target, box);
}

void pipeline_prepare_change(struct pipeline *pipeline, size_t output, struct box box)
{
    struct page_name picture = {output, false};
    snapshots_save(&pipeline->snapshots, picture, pipeline_page(pipeline, picture), box);
}

struct box pipeline_take_frame_damage(struct pipeline *pipeline, size_t output)
{
    pipeline_finish(pipeline);
    struct box damage = pipeline->frame_damage[output];
    pipeline->frame_damage[output] = BOX_EMPTY;
    return damage;
}

const struct surface *pipeline_page(struct pipeline *pipeline, struct page_name name)
{
    const struct output *output = display_output(pipeline->display, name.output);
    pipeline_finish(pipeline);
    return name.is_frame ? output_frame(output) : output_picture(output);
}

enum step pipeline_open_snapshot(struct pipeline *pipeline, struct page_name name, struct box box,
                                 struct open_snapshot **open, struct problem *problem)
{
    const struct surface *page = pipeline_page(pipeline, name);
    if (!snapshots_have_room(&pipeline->snapshots, page))
        return STEP_BLOCKED;
    *open =
        snapshots_open(&pipeline->snapshots, name, page, box_intersect(box, surface_bounds(page)));
    return *open || problem_out_of_memory(problem) ? STEP_DONE : STEP_FAILED;
}

bool pipeline_renew_snapshot(struct pipeline *pipeline, struct open_snapshot *open,
                             struct problem *problem)
{
    if (snapshot_renew(open, pipeline_page(pipeline, open->page)))
        return true;
    return open->ran_out_of_memory
               ? problem_out_of_memory(problem)
               : problem_set(problem, "the monitor changed while its picture was being read; send "
                                      "the command again");
}

void pipeline_close_snapshot(struct pipeline *pipeline, struct open_snapshot *open)
{
    if (!open)
        return;
    snapshots_close(&pipeline->snapshots, open);
    pipeline->progressed(pipeline->data);
}
