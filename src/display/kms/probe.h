/* All of a card's connectors, read together. This needs only a descriptor, so any thread may do it.
 */
#pragma once

#include "connector.h"

enum {
    CONNECTOR_LIMIT = 64,
};

/* Zeroed, it is empty. */
struct probe {
    drmModeRes *resources; /* NULL if the card cannot drive a display, or has gone */
    int error;             /* then, the errno */
    size_t count;
    struct connector *connectors[CONNECTOR_LIMIT];
};

/* Unless `ask_monitors`, it takes what the kernel last saw, which is quick. */
void probe_card(struct probe *probe, int fd, bool ask_monitors);
void probe_free(struct probe *probe);
/* The most that any connector of this name has (NULL for any but a non-desktop one). */
enum monitor_presence probe_presence(const struct probe *probe, const char *name);
/*
 * Whether to light this connector, given --output or NULL. One that cannot tell whether it has a
 * monitor is lit when it is named, or when nothing is connected. A non-desktop one must be named.
 */
bool probe_wants(const struct probe *probe, const struct connector *connector, const char *name);
