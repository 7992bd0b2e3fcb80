/*
 * A thread that moves one device's events into a pipe as soon as they come. The kernel keeps only
 * 64 events for a keyboard, which a scanner sends in less time than one step of drawing can take.
 */
#pragma once

#include <libevdev/libevdev.h>
#include <pthread.h>
#include <stdbool.h>

struct relay {
    struct libevdev *device;
    pthread_t thread;
    int write_end;
    /*
     * Non-blocking. It gives whole input_events, and ends when the device has gone. After
     * SYN_DROPPED come the events that libevdev makes up to reach the device's present state.
     */
    int read_end;
};

/* Only the thread may use the device until relay_stop(). False with errno set on failure. */
bool relay_start(struct relay *relay, struct libevdev *device);
void relay_stop(struct relay *relay);
