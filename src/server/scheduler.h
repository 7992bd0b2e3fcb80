/*
 * Gives turns on the event loop, always to the task that has had the least time. One that wakes
 * from a sleep therefore waits for about one turn, however many others are busy.
 */
#pragma once

#include "base/loop.h"

#define TURN (2 * MILLISECOND)

/* Set `run` and `data`, and zero the rest. */
struct task {
    void (*run)(void *data);
    void *data;
    bool is_queued;
    uint64_t used;
    struct task *next;
};

struct scheduler {
    struct loop *loop;
    struct timer timer;
    struct task *queue; /* least used first */
    uint64_t level;     /* what the last task to run had used */
};

void scheduler_init(struct scheduler *scheduler, struct loop *loop);
void scheduler_finish(struct scheduler *scheduler);

static inline bool scheduler_is_idle(const struct scheduler *scheduler)
{
    return !scheduler->queue;
}

/* Queues a task that was blocked. It does nothing to one that is queued. */
void scheduler_wake(struct scheduler *scheduler, struct task *task);
/* Counts a turn's time, and queues the task again if it has more to do. */
void scheduler_charge(struct scheduler *scheduler, struct task *task, uint64_t nanoseconds,
                      bool has_more);
void scheduler_remove(struct scheduler *scheduler, struct task *task);
