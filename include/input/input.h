/*
 * Keyboards, mice, touchpads, tablets and touchscreens, plugged in at any time, and read only while
 * our console is in front. The console's own keys work: Ctrl-Alt-Fn switches, Ctrl-C interrupts.
 */
#pragma once

#include "input/translator.h"
#include "seat/seat.h"

struct input;

/* NULL when memory runs out. `interrupted` gets the listener's data. */
struct input *input_create(struct loop *loop, struct seat *seat,
                           const struct input_listener *listener, void (*interrupted)(void *data));
void input_destroy(struct input *input);
