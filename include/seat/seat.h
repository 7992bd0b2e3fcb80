/*
 * The seat: leave to use the machine's cards and input devices while our console is in front, and
 * news of devices that come and go. Observers are called from the event loop only.
 */
#pragma once

#include "base/loop.h"
#include "base/problem.h"
#include "seat/hotplug.h"

struct seat;

struct seat_options {
    int console;    /* switch to this one first and back at the end; 0 for the one in front */
    bool unmanaged; /* open devices directly, and leave consoles alone */
    /* The seat manager has died, and nothing more can be shown. */
    void (*lost)(void *data);
    void *data;
};

/* It stays the caller's, who must not turn the loop between freeing it and destroying the seat. */
struct seat_observer {
    /* On becoming inactive, input devices are revoked for good, and cards until the return. */
    void (*activity_changed)(void *data, bool active);
    void (*device_changed)(void *data, const struct hotplug_event *event);
    void *data;
    struct seat_observer *next;
};

struct seat_device {
    int fd; /* non-blocking */
    int id;
};

/* This forks, so call it before starting any thread. */
struct seat *seat_create(struct loop *loop, const struct seat_options *options,
                         struct problem *problem);
void seat_destroy(struct seat *seat);
void seat_observe(struct seat *seat, struct seat_observer *observer);
bool seat_is_active(const struct seat *seat);

/* False with errno set on failure. With a NULL seat, these use the device directly. */
bool seat_open_device(struct seat *seat, const char *path, struct seat_device *device);
void seat_close_device(struct seat *seat, struct seat_device *device);
/* An open input device can no longer be read. If it was revoked, the seat becomes inactive. */
void seat_report_failure(struct seat *seat, const struct seat_device *device);

/* Whether the console's own keyboard handling is off, so that its special keys are up to us. */
bool seat_owns_keyboard(const struct seat *seat);
/* Whether this process was started from the console that it now covers. */
bool seat_covers_own_terminal(const struct seat *seat);
/* The seat becomes inactive first, while the devices still work, and active again on failure. */
void seat_switch_console(struct seat *seat, int console);
