/*
 * The one way to an output's pixels. Drawing collects in a batch, which the workers draw while the
 * next one fills. Whoever asks for a page gets it with all that drawing finished.
 */
#pragma once

#include "base/step.h"
#include "batch.h"
#include "display/display.h"
#include "snapshots.h"
#include "workers.h"

enum {
    /* Idle workers take a batch that has filled one part in so many. */
    IDLE_WORKERS_SHARE = 4,
};

struct pipeline {
    struct display *display;
    struct workers *workers;
    struct batch *batches;           /* two */
    struct batch *filling, *drawing; /* either may be NULL */
    struct page_name target;         /* of both */
    uint32_t cost_limit;
    /* The cost of what has lately gone straight to the card, and when that is forgotten. */
    uint64_t sparse_cost, sparse_until;
    struct damage frame_damage[OUTPUT_LIMIT];
    struct snapshots snapshots;
    size_t job_bytes;
    uint64_t nanoseconds; /* spent drawing */

    /* Says that something which others may be waiting for has become free. */
    void (*progressed)(void *data);
    void *data;
};

/* Set `display`, `progressed` and `data`, and zero the rest. False when memory runs out. */
bool pipeline_init(struct pipeline *pipeline, size_t worker_count);
void pipeline_release(struct pipeline *pipeline);

static inline bool pipeline_has_readers(const struct pipeline *pipeline)
{
    return pipeline->snapshots.first != NULL;
}

/*
 * Before pixels of a page change, or go into a batch, they must be saved for that page's readers.
 * Call one of these again and again, until it gives STEP_DONE.
 */
enum step pipeline_spare_box(struct pipeline *pipeline, struct page_name target, struct box box);
/* For the pixels within `margin` of a thin line's. The clip is on the page, and is not empty. */
enum step pipeline_spare_line(struct pipeline *pipeline, struct page_name target, struct point from,
                              struct point to, int32_t margin, struct box clip);
/* The same for a whole picture, at once. */
void pipeline_spare_picture(struct pipeline *pipeline, size_t output);

/*
 * The batch for drawing on that page. Drawing on a picture also goes to its open frame, or the flip
 * would lose it. Submit the batch as soon as it is due.
 */
struct batch *pipeline_batch(struct pipeline *pipeline, struct page_name target);

/* A full batch makes the best use of the cache, but idle workers should not wait for one. */
static inline bool pipeline_batch_is_due(const struct pipeline *pipeline)
{
    return batch_has_filled(pipeline->filling, IDLE_WORKERS_SHARE) &&
           (batch_is_full(pipeline->filling) || workers_are_idle(pipeline->workers));
}

void pipeline_submit(struct pipeline *pipeline);
/* Takes the drawing on by a short step. False if too little is left to be worth sharing. */
bool pipeline_draw_some(struct pipeline *pipeline);
/* Must come before the event loop goes on, as the display may then move its pages. */
void pipeline_finish(struct pipeline *pipeline);

/* A drawing that is done at once, on this thread. */
struct painting {
    void (*paint)(void *data, const struct surface *surface);
    void *data;
    struct box box; /* holds all that it changes */
    /* For lines that only store, and so may be drawn on the card as well. Otherwise 0. */
    uint32_t lines, cost;
};

/* Calls `paint` for each page, as above. */
void pipeline_paint(struct pipeline *pipeline, struct page_name target, struct painting painting);
/* What has been drawn on the frame's page since the last call. */
struct damage pipeline_take_frame_damage(struct pipeline *pipeline, size_t output);

/* The page to read, until the next drawing. */
const struct surface *pipeline_page(struct pipeline *pipeline, struct page_name name);
/* For reading in many steps. Opening may have to wait, and renewing comes before each step. */
enum step pipeline_open_snapshot(struct pipeline *pipeline, struct page_name name, struct box box,
                                 struct open_snapshot **open, struct problem *problem);
bool pipeline_renew_snapshot(struct pipeline *pipeline, struct open_snapshot *open,
                             struct problem *problem);
/* Also takes NULL. */
void pipeline_close_snapshot(struct pipeline *pipeline, struct open_snapshot *open);
