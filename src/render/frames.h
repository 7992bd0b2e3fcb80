/*
 * Shows held lists as frames. Each waits for its refresh, is drawn on the hidden page of each of
 * its outputs, and goes out by page flip. Frames on one output take turns.
 */
#pragma once

#include "pacing.h"
#include "playback.h"
#include "render/progress.h"

/* One client's frames, one at a time. Zeroed, it has no rate. */
struct frame {
    const struct list *list;
    struct playback playback;
    uint32_t outputs;    /* a bit for each */
    size_t paced_output; /* the one whose refreshes the rate counts */
    struct pacer pacer;
    bool has_pages, is_prepared;
    struct frame *next;
};

/* Set `pipeline`, and zero the rest. */
struct frames {
    struct pipeline *pipeline;
    struct frame *queue; /* oldest first */
    uint64_t next_flip_time[OUTPUT_LIMIT];
    uint64_t shown, late;
};

bool frames_set_rate(const struct frames *frames, struct frame *frame, size_t output,
                     struct rate rate, struct problem *problem);

/* The list must not change until the frame has left the queue. */
void frames_enqueue(struct frames *frames, struct frame *frame, const struct list *list,
                    size_t paced_output);
/* The frame leaves the queue when this is done or has failed. */
enum step frames_step(struct frames *frames, struct frame *frame, struct progress *progress);
void frames_remove(struct frames *frames, struct frame *frame);
