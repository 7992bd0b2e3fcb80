/*
 * Turns one keyboard's keys into lines of text. Each keyboard has its own line and its own Caps
 * Lock, so that an operator's keys never get into a scan.
 */
#pragma once

#include <linux/input.h>

#include "input/input.h"

/*
 * What all keyboards share. Set the first two, and zero the rest. The tables are loaded at the
 * first key that needs them, so a daemon that hears no keys starts no slower.
 */
struct layout {
    struct loop *loop;
    const struct input_listener *listener;
    struct xkb_context *context;
    struct xkb_keymap *keymap;
    struct xkb_compose_table *accents;
    bool has_sought_keymap, has_sought_accents;
};

void layout_release(struct layout *layout);

struct typing;

/* For a keyboard that has just been opened. NULL without memory, or without libxkbcommon. */
struct typing *typing_create(struct layout *layout);
/* Takes NULL. An unfinished line is dropped. */
void typing_destroy(struct typing *typing);

/* The event's time must be on loop_now()'s clock. */
void typing_feed(struct typing *typing, const struct input_event *event);
