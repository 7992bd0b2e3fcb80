#include "base/loop.h"

#include <stdlib.h>
#include <sys/timerfd.h>
#include <time.h>
#include <unistd.h>

enum {
    EVENTS_PER_TURN = 320,
};

struct loop {
    int epoll;
    struct watch alarm;   /* a timerfd, as epoll's own timeout counts only milliseconds */
    uint64_t alarm_due;   /* 0 when off */
    struct timer *timers; /* soonest first */
    uint64_t turn;
    bool stopping;
    struct epoll_event events[EVENTS_PER_TURN];
    int event_count; /* that have been fetched and not all handed out */
    bool is_in_timer;
};

uint64_t loop_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * SECOND + (uint64_t)now.tv_nsec;
}

static void set_alarm(struct loop *loop, uint64_t due)
{
    struct itimerspec when = {.it_value = {(time_t)(due / SECOND), (long)(due % SECOND)}};
    if (due != loop->alarm_due)
        timerfd_settime(loop->alarm.fd, TFD_TIMER_ABSTIME, &when, NULL);
    loop->alarm_due = due;
}

static void alarm_rang(void *data, uint32_t events)
{
    (void)events;
    set_alarm(data, 0);
}

struct loop *loop_create(void)
{
    struct loop *loop = calloc(1, sizeof *loop);
    if (!loop)
        return NULL;
    loop->epoll = epoll_create1(EPOLL_CLOEXEC);
    loop->alarm = (struct watch){timerfd_create(CLOCK_MONOTONIC, TFD_CLOEXEC), alarm_rang, loop};
    if (loop->epoll < 0 || loop->alarm.fd < 0 || !loop_watch(loop, &loop->alarm, EPOLLIN)) {
        loop_destroy(loop);
        return NULL;
    }
    return loop;
}

void loop_destroy(struct loop *loop)
{
    if (loop->alarm.fd >= 0)
        close(loop->alarm.fd);
    if (loop->epoll >= 0)
        close(loop->epoll);
    free(loop);
}

bool loop_watch(struct loop *loop, struct watch *watch, uint32_t epoll_events)
{
    struct epoll_event event = {.events = epoll_events, .data.ptr = watch};
    return epoll_ctl(loop->epoll, EPOLL_CTL_ADD, watch->fd, &event) == 0;
}

void loop_rewatch(struct loop *loop, struct watch *watch, uint32_t epoll_events)
{
    struct epoll_event event = {.events = epoll_events, .data.ptr = watch};
    epoll_ctl(loop->epoll, EPOLL_CTL_MOD, watch->fd, &event);
}

void loop_unwatch(struct loop *loop, struct watch *watch)
{
    epoll_ctl(loop->epoll, EPOLL_CTL_DEL, watch->fd, NULL);
    for (int i = 0; i < loop->event_count; i++) {
        if (loop->events[i].data.ptr == watch)
            loop->events[i].data.ptr = NULL;
    }
}

void loop_disarm(struct loop *loop, struct timer *timer)
{
    if (!timer->armed)
        return;
    struct timer **link = &loop->timers;
    while (*link != timer)
        link = &(*link)->next;
    *link = timer->next;
    timer->armed = false;
}

void loop_arm(struct loop *loop, struct timer *timer, uint64_t due)
{
    loop_disarm(loop, timer);
    /* Queueing behind those already due keeps a timer that re-arms itself from starving them. */
    uint64_t now = loop_now();
    timer->due = due > now ? due : now;
    timer->armed = true;
    timer->armed_in_turn = loop->turn;
    struct timer **link = &loop->timers;
    while (*link && (*link)->due <= timer->due)
        link = &(*link)->next;
    timer->next = *link;
    *link = timer;
}

static bool timer_is_due(const struct loop *loop)
{
    return loop->timers && loop->timers->due <= loop_now();
}

bool loop_is_quiet(struct loop *loop, struct watch *own)
{
    if (!loop->is_in_timer || loop->stopping || loop->event_count > 0 || timer_is_due(loop))
        return false;
    loop->event_count = epoll_wait(loop->epoll, loop->events, EVENTS_PER_TURN, 0);
    if (loop->event_count == 1 && loop->events[0].data.ptr == own) {
        loop->event_count = 0;
        own->ready(own->data, loop->events[0].events);
    }
    return loop->event_count == 0;
}

static void dispatch_descriptors(struct loop *loop)
{
    if (loop->event_count <= 0) {
        bool is_due = timer_is_due(loop);
        if (!is_due)
            set_alarm(loop, loop->timers ? loop->timers->due : 0);
        loop->event_count = epoll_wait(loop->epoll, loop->events, EVENTS_PER_TURN, is_due ? 0 : -1);
    }
    for (int i = 0; i < loop->event_count; i++) {
        struct watch *watch = loop->events[i].data.ptr;
        if (watch)
            watch->ready(watch->data, loop->events[i].events);
    }
    loop->event_count = 0;
}

static void dispatch_timers(struct loop *loop)
{
    uint64_t now = loop_now();
    loop->turn++;
    while (loop->timers && loop->timers->due <= now && loop->timers->armed_in_turn != loop->turn) {
        struct timer *timer = loop->timers;
        loop_disarm(loop, timer);
        loop->is_in_timer = true;
        timer->fire(timer->data);
        loop->is_in_timer = false;
    }
}

void loop_run(struct loop *loop)
{
    while (!loop->stopping) {
        dispatch_descriptors(loop);
        dispatch_timers(loop);
    }
    loop->stopping = false;
}

void loop_stop(struct loop *loop)
{
    loop->stopping = true;
}
