#include "scheduler.h"

#include <stddef.h>

/* After a turn's worth, the event loop looks for tasks that have woken. */
static void run_tasks(void *data)
{
    struct scheduler *scheduler = data;
    uint64_t end = loop_now() + TURN;
    while (scheduler->queue) {
        struct task *task = scheduler->queue;
        scheduler_remove(scheduler, task);
        scheduler->level = task->used;
        task->run(task->data);
        if (scheduler->queue && loop_now() >= end) {
            loop_arm(scheduler->loop, &scheduler->timer, 0);
            return;
        }
    }
}

void scheduler_init(struct scheduler *scheduler, struct loop *loop)
{
    *scheduler = (struct scheduler){.loop = loop, .timer = {.fire = run_tasks, .data = scheduler}};
}

void scheduler_finish(struct scheduler *scheduler)
{
    loop_disarm(scheduler->loop, &scheduler->timer);
}

/*
 * A task goes behind others that have used as much time, so that tasks which wake one after another
 * run in that order.
 */
static void enqueue(struct scheduler *scheduler, struct task *task)
{
    struct task **link = &scheduler->queue;
    while (*link && (*link)->used <= task->used)
        link = &(*link)->next;
    task->next = *link;
    *link = task;
    task->is_queued = true;
    if (!scheduler->timer.armed)
        loop_arm(scheduler->loop, &scheduler->timer, 0);
}

/*
 * A task that wakes starts level with those that are running: it gains nothing by having slept, and
 * owes at most one turn.
 */
void scheduler_wake(struct scheduler *scheduler, struct task *task)
{
    if (task->is_queued)
        return;
    uint64_t level = scheduler->level;
    task->used = task->used < level ? level : task->used < level + TURN ? task->used : level + TURN;
    enqueue(scheduler, task);
}

void scheduler_charge(struct scheduler *scheduler, struct task *task, uint64_t nanoseconds,
                      bool has_more)
{
    /* The task may have been woken during its own turn. */
    has_more |= task->is_queued;
    scheduler_remove(scheduler, task);
    task->used = scheduler->level + nanoseconds;
    if (has_more)
        enqueue(scheduler, task);
}

void scheduler_remove(struct scheduler *scheduler, struct task *task)
{
    if (!task->is_queued)
        return;
    struct task **link = &scheduler->queue;
    while (*link != task)
        link = &(*link)->next;
    *link = task->next;
    task->is_queued = false;
    if (!scheduler->queue)
        loop_disarm(scheduler->loop, &scheduler->timer);
}
