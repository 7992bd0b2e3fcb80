#include "pipeline.h"

#include <stdlib.h>

enum {
    HIGHEST_COST_LIMIT = 5000000,
    LOWEST_COST_LIMIT = HIGHEST_COST_LIMIT / 32,
    /* A command or two, which take no more than a millisecond. */
    LONE_DRAWINGS = 8,
    LONE_COST = 1000000,
    /* Lone stores add the time of streaming so many pixels to each unit of a drawing's cost. */
    STREAMED_PER_COST = 16,
    /* As IDLE_WORKERS_SHARE, when the thread that parses is idle too. */
    IDLE_CALLERS_SHARE = 16,
};

/* Other clients wait for a batch, so on a slow processor or slow memory batches get smaller. */
#define SLOW_BATCH (10 * MILLISECOND)
#define QUICK_BATCH (3 * MILLISECOND)
/* About a refresh, which is how often dense drawing is streamed. */
#define SPARSE_PERIOD (16 * MILLISECOND)

static void begin_streaming(void *workers, struct shared_work work)
{
    workers_begin(workers, work);
}

static void finish_streaming(void *workers)
{
    workers_finish(workers);
}

bool pipeline_init(struct pipeline *pipeline, size_t worker_count)
{
    pipeline->cost_limit = HIGHEST_COST_LIMIT;
    pipeline->batches = aligned_alloc(_Alignof(struct batch), 2 * sizeof(struct batch));
    pipeline->workers = pipeline->batches ? workers_create(worker_count) : NULL;
    if (!pipeline->workers) {
        free(pipeline->batches);
        return false;
    }
    display_take_help(pipeline->display,
                      (struct display_help){begin_streaming, finish_streaming, pipeline->workers});
    return true;
}

void pipeline_release(struct pipeline *pipeline)
{
    pipeline_finish(pipeline);
    display_take_help(pipeline->display, (struct display_help){0});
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

enum step pipeline_spare_box(struct pipeline *pipeline, struct page_name target, struct box box)
{
    struct surface pages[2];
    enum step step = STEP_DONE;
    size_t count = pipeline_has_readers(pipeline) ? pages_of(pipeline, target, pages) : 0;
    for (size_t i = 0; i < count && step == STEP_DONE; i++) {
        struct page_name name = {target.output, target.is_frame || i > 0};
        step = snapshots_save(&pipeline->snapshots, name, &pages[i], box, false);
    }
    return step;
}

/* The line is covered by boxes along it, each about as long as it is wide. */
enum step pipeline_spare_line(struct pipeline *pipeline, struct page_name target, struct point from,
                              struct point to, int32_t margin, struct box clip)
{
    const int32_t length = max32(margin, SQUARE_SIDE / 2);
    enum step step = STEP_DONE;
    struct walk walk;
    if (!walk_between(from, to, box_grown(clip, margin), &walk))
        return STEP_DONE;
    for (int32_t along = 0; along < walk.count && step == STEP_DONE; along += length) {
        struct box box = box_enclosing(walk_pixel(&walk, along),
                                       walk_pixel(&walk, min32(along + length, walk.count) - 1));
        step = pipeline_spare_box(pipeline, target, box_intersect(box_grown(box, margin), clip));
    }
    return step;
}

/*
 * The card's page, if drawings that cost so much inside these bounds should go straight to it.
 * A lone command always does. Others do until, within one period, their lone stores have cost as
 * much as streaming the bounds would. Whatever comes next, that is at most twice the best choice.
 */
static const struct surface *scanout_for(struct pipeline *pipeline, struct page_name target,
                                         uint32_t drawings, uint32_t cost, struct box bounds)
{
    const struct surface *scanout =
        output_scanout(display_output(pipeline->display, target.output));
    if (target.is_frame || !scanout)
        return NULL;
    uint64_t now = loop_now();
    if (now >= pipeline->sparse_until) {
        pipeline->sparse_cost = 0;
        pipeline->sparse_until = now + SPARSE_PERIOD;
    }
    pipeline->sparse_cost += cost;
    bool is_lone = drawings <= LONE_DRAWINGS && cost <= LONE_COST;
    return is_lone || pipeline->sparse_cost * STREAMED_PER_COST <= box_area(bounds) ? scanout
                                                                                    : NULL;
}

static void report_damage(struct pipeline *pipeline, struct page_name target, struct damage damage,
                          bool is_on_card)
{
    if (target.is_frame)
        damage_join(&pipeline->frame_damage[target.output], &damage);
    else if (damage.count > 0)
        output_damage(display_output(pipeline->display, target.output), &damage, is_on_card);
}

/* Helps the workers to finish the batch that they have. False if they have none. */
static bool finish_batch(struct pipeline *pipeline)
{
    const struct batch *batch = pipeline->drawing;
    if (!batch)
        return false;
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
    report_damage(pipeline, pipeline->target, batch_damage(batch), batch->scanout != NULL);
    return true;
}

void pipeline_submit(struct pipeline *pipeline)
{
    struct batch *batch = pipeline->filling;
    finish_batch(pipeline);
    if (!batch)
        return;
    const struct surface *scanout =
        scanout_for(pipeline, pipeline->target, batch->drawings, batch->cost, batch->bounds);
    batch->scanout = scanout ? scanout->origin : NULL;
    workers_begin(pipeline->workers, batch_work(batch));
    pipeline->drawing = batch;
    pipeline->filling = NULL;
}

bool pipeline_draw_some(struct pipeline *pipeline)
{
    uint64_t start = loop_now();
    if (workers_help(pipeline->workers)) {
        pipeline->nanoseconds += loop_now() - start;
        return true;
    }
    if (!pipeline->filling || !batch_has_filled(pipeline->filling, IDLE_CALLERS_SHARE))
        return finish_batch(pipeline);
    pipeline_submit(pipeline);
    return true;
}

void pipeline_finish(struct pipeline *pipeline)
{
    pipeline_submit(pipeline);
    finish_batch(pipeline);
    /* The workers may be streaming from a picture that is about to be painted. */
    workers_finish(pipeline->workers);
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
        struct batch *batch = &pipeline->batches[pipeline->drawing == pipeline->batches];
        batch_start(batch, pages, count, pipeline->cost_limit,
                    output_state(display_output(pipeline->display, target.output))->shadow);
        pipeline->filling = batch;
    }
    return pipeline->filling;
}

void pipeline_paint(struct pipeline *pipeline, struct page_name target, struct painting painting)
{
    struct surface pages[2];
    struct box box = box_intersect(painting.box, surface_bounds(pipeline_page(pipeline, target)));
    if (box_is_empty(box))
        return;
    const struct surface *scanout =
        painting.lines > 0 ? scanout_for(pipeline, target, painting.lines, painting.cost, box)
                           : NULL;
    if (scanout)
        painting.paint(painting.data, scanout);
    for (size_t i = 0, count = pages_of(pipeline, target, pages); i < count; i++)
        painting.paint(painting.data, &pages[i]);
    report_damage(pipeline, target, damage_of(box), scanout != NULL);
}

void pipeline_spare_picture(struct pipeline *pipeline, size_t output)
{
    struct page_name picture = {output, false};
    snapshots_save(&pipeline->snapshots, picture, pipeline_page(pipeline, picture), BOX_EVERYWHERE,
                   true);
}

struct damage pipeline_take_frame_damage(struct pipeline *pipeline, size_t output)
{
    pipeline_finish(pipeline);
    struct damage damage = pipeline->frame_damage[output];
    pipeline->frame_damage[output].count = 0;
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
    if (snapshot_release(open))
        pipeline->progressed(pipeline->data);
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
