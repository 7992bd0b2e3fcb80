/* Turns one device's events into keys, and into pointer and touch events on the picture. */
#pragma once

#include "input/input.h"
#include "mounting.h"

/* It starts in the middle. */
struct pointer {
    bool placed;
    int32_t x, y;
};

/* What all devices share. */
struct desk {
    struct input_listener listener;
    struct pointer pointer;          /* on the output that has the cursor */
    bool id_is_taken[CONTACT_LIMIT]; /* by a finger */
};

enum pointing {
    POINTING_RELATIVE, /* also a device that does not point at all */
    POINTING_TOUCHPAD,
    POINTING_ABSOLUTE,   /* it has one position, and its own buttons */
    POINTING_FINGER,     /* the pointer follows one contact, which presses BTN_TOUCH */
    POINTING_UNREADABLE, /* it looks like a touchscreen, but lacks something */
};

/* A contact, as the listener was told of it. */
struct finger {
    bool is_down;
    unsigned id, arrivals;
    int32_t x, y;
};

struct translator {
    struct desk *desk;
    enum pointing pointing;
    struct mounting mounting; /* the caller sets it */
    bool has_missed_output;
    struct pointer *pointer; /* the desk's, or on any other output: */
    struct pointer own_pointer;
    bool held[KEY_CNT];     /* as the device says */
    bool reported[KEY_CNT]; /* as the listener was told */
    struct contacts contacts;
    struct finger fingers[CONTACT_LIMIT]; /* one for each slot */
    const struct finger *leader;          /* the one that moves the pointer, or NULL */
    /* Gathered until the device ends its report. */
    double shift_x, shift_y;
    bool position_changed, buttons_changed;
    bool one_finger_on_pad;
    bool is_stroking; /* one finger was on the touchpad, at: */
    double pad_x, pad_y;
};

/* False for a device that has no keys and does not point, such as a sensor. */
bool translator_init(struct translator *translator, const struct libevdev *device,
                     struct desk *desk);
bool translator_follows_panel(const struct translator *translator);
void translator_feed(struct translator *translator, const struct input_event *event);
/* Reports as released whatever was reported as pressed. */
void translator_release_all(struct translator *translator);
