/*
 * Shows held lists as frames. Each waits for its refresh, is drawn on the hidden page of each of
 * its outputs, and goes out by page flip. Frames on one output take turns.
 *
 * One long frame at a time may have a head start: it is drawn while the rest of it is being read.
 * A frame goes on top of the picture as it is when the frame is due, so the head start is thrown
 * away if anyone else draws there first, or needs the hidden page.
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
    bool had_head_start;
    struct frame *next;
};

/* Set `pipeline`, and zero the rest. */
struct frames {
    struct pipeline *pipeline;
    struct frame *queue; /* oldest first */
    struct frame *early; /* the one with a head start, or NULL */
    uint64_t next_flip_time[OUTPUT_LIMIT];
    uint64_t shown, late;
};

bool frames_set_rate(const struct frames *frames, struct frame *frame, size_t output,
                     struct rate rate, struct problem *problem);

/* Draws one more step of a list that is still held, if the frame has a head start or can get one.
 */
void frames_draw_early(struct frames *frames, struct frame *frame, const struct list *list);
/* Throws away any head start on these outputs, which have a bit each. */
void frames_end_head_start(struct frames *frames, uint32_t outputs);

/* The list must not change until the frame has left the queue. */
void frames_enqueue(struct frames *frames, struct frame *frame, const struct list *list,
                    size_t paced_output);
/* The frame leaves the queue when this is done or has failed. */
enum step frames_step(struct frames *frames, struct frame *frame, struct progress *progress);
/* Also takes a frame that is not in the queue. */
void frames_remove(struct frames *frames, struct frame *frame);
