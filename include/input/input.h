/*
 * Keyboards, mice, touchpads, tablets and touchscreens, plugged in at any time, and read only while
 * our console is in front. The console's own keys work: Ctrl-Alt-Fn switches, Ctrl-C interrupts.
 */
#pragma once

#include "seat/seat.h"

struct input;

/* The picture as the user sees it, which lies turned clockwise on the panel. */
struct input_screen {
    int32_t width, height; /* 0 when there is none */
    unsigned quarter_turns;
};

/* Names are evdev's, such as KEY_A and BTN_LEFT. */
struct input_listener {
    struct input_screen (*screen)(void *data);
    void (*key)(void *data, const char *name, bool down);
    void (*moved)(void *data, int32_t x, int32_t y);
    void (*button)(void *data, int32_t x, int32_t y, const char *name, bool down);
    void *data;
};

/* NULL when memory runs out. `interrupted` gets the listener's data. */
struct input *input_create(struct loop *loop, struct seat *seat,
                           const struct input_listener *listener, void (*interrupted)(void *data));
void input_destroy(struct input *input);
