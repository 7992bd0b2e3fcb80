/* The device nodes of cards and input devices, and news of them, with or without udevd. */
#pragma once

#include <glob.h>

#include "base/loop.h"

enum device_kind {
    DEVICE_CARD,
    DEVICE_INPUT,
};

/* A device was added or removed, or a card's connectors changed. */
struct hotplug_event {
    enum device_kind kind;
    const char *path;
    bool removed;
};

struct hotplug;

/* Fills gl_pathv and gl_pathc, in numerical order. Release it with globfree(). */
void devices_find(enum device_kind kind, glob_t *found);

/* NULL with errno set on failure. */
struct hotplug *hotplug_create(struct loop *loop,
                               void (*changed)(void *data, const struct hotplug_event *event),
                               void *data);
void hotplug_destroy(struct hotplug *hotplug);
