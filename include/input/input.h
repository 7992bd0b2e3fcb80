/*
 * Keyboards, scanners, mice, touchpads, tablets and touchscreens, plugged in at any time, and read
 * only while our console is in front. Unless the console is locked, its own keys work: Ctrl-Alt-Fn
 * switches, and Ctrl-C interrupts.
 */
#pragma once

#include "base/reader.h"
#include "seat/seat.h"

struct input;

/* The picture as the user sees it, which lies turned clockwise on the panel. */
struct input_screen {
    int32_t width, height; /* 0 when there is none */
    unsigned quarter_turns;
    bool has_cursor;
};

/* Names are evdev's, such as KEY_A and BTN_LEFT. Times are on loop_now()'s clock. */
struct input_listener {
    /* Of the output with that name, or for NULL of the one that has the cursor. */
    struct input_screen (*screen)(void *data, const char *output);
    void (*key)(void *data, const char *name, bool down);
    void (*moved)(void *data, int32_t x, int32_t y, bool moves_cursor);
    void (*button)(void *data, int32_t x, int32_t y, const char *name, bool down);
    /* The change is "down", "move" or "up". */
    void (*touch)(void *data, unsigned id, int32_t x, int32_t y, const char *change);
    /* A line of UTF-8 that is not empty, or else why the line could not be read. */
    void (*typed)(void *data, struct text line, const struct problem *failure);
    /* Whether a script has been waiting for text ever since that time. */
    bool (*awaits_text_since)(void *data, uint64_t time);
    /* The kernel has dropped some of a device's events. It does not say how many. */
    void (*dropped)(void *data);
    void (*interrupted)(void *data);
    void *data;
};

/* NULL when memory runs out. */
struct input *input_create(struct loop *loop, struct seat *seat,
                           const struct input_listener *listener, bool locks_console);
void input_destroy(struct input *input);
