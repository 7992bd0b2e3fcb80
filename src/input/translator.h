/* Turns one device's evdev events into keys, and into pointer events in picture coordinates. */
#pragma once

#include <libevdev/libevdev.h>

#include "input/input.h"

/* The one pointer that all devices move. It starts in the middle. */
struct pointer {
    struct input_listener listener;
    bool placed;
    int32_t x, y;
};

enum pointing {
    POINTING_RELATIVE, /* also a device that does not point at all */
    POINTING_ABSOLUTE,
    POINTING_MULTITOUCH,
    POINTING_TOUCHPAD,
};

struct translator {
    struct pointer *pointer;
    const struct libevdev *device;
    enum pointing pointing;
    bool held[KEY_CNT];     /* as the device says */
    bool reported[KEY_CNT]; /* as the listener was told */
    /* Gathered until the device ends its report. */
    double shift_x, shift_y;
    bool position_changed, buttons_changed;
    int finger;       /* the multitouch slot that moves the pointer, or -1 */
    bool is_stroking; /* a finger was on the touchpad, at: */
    double pad_x, pad_y;
};

/* False for a device that has no keys and does not point, such as a sensor. */
bool translator_init(struct translator *translator, const struct libevdev *device,
                     struct pointer *pointer);
/* The device's state must already include the event. */
void translator_feed(struct translator *translator, const struct input_event *event);
/* Reports as released whatever was reported as pressed. */
void translator_release_all(struct translator *translator);
