/*
 * The event loop: descriptors and one-shot timers, on one thread. It sleeps until one is due.
 * The caller owns each watch and timer, and may remove and free any of them from any callback.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <sys/epoll.h>

#define MILLISECOND UINT64_C(1000000)
#define SECOND UINT64_C(1000000000)

struct loop;

struct watch {
    int fd;
    void (*ready)(void *data, uint32_t epoll_events);
    void *data;
};

/* Set `fire` and `data`, and zero the rest. */
struct timer {
    void (*fire)(void *data);
    void *data;
    bool armed;
    uint64_t due, armed_in_turn;
    struct timer *next;
};

/* Nanoseconds on CLOCK_MONOTONIC. */
uint64_t loop_now(void);

/* NULL with errno set on failure. */
struct loop *loop_create(void);
void loop_destroy(struct loop *loop);

/* Runs until loop_stop(), and can be run again. */
void loop_run(struct loop *loop);
void loop_stop(struct loop *loop);

/*
 * Whether the loop has nothing else to do, so that a timer's callback may go on working. Events of
 * the watch `own` do not count, and are handed to that watch now.
 */
bool loop_is_quiet(struct loop *loop, struct watch *own);

/* False with errno set on failure. Unwatch a descriptor before closing it. */
bool loop_watch(struct loop *loop, struct watch *watch, uint32_t epoll_events);
void loop_rewatch(struct loop *loop, struct watch *watch, uint32_t epoll_events);
void loop_unwatch(struct loop *loop, struct watch *watch);

/* Arms or moves a timer. One that is already due, such as 0, fires after ready descriptors. */
void loop_arm(struct loop *loop, struct timer *timer, uint64_t due);
void loop_disarm(struct loop *loop, struct timer *timer);
