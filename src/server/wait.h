/*
 * What keeps a connection from its next command. A connection has one wait at a time, and steps it
 * without knowing its kind. A wait knows nothing of the connection but its outbox.
 */
#pragma once

#include "outbox.h"
#include "render/progress.h"

/* What a blocked wait can be woken by, beside its deadline and its own socket. */
enum news_kind {
    NEWS_NONE = 0,
    NEWS_PROGRESS = 1 << 0, /* of the display or the renderer */
    NEWS_KEY = 1 << 1,      /* these three bring the answer that ends the wait */
    NEWS_CLICK = 1 << 2,
    NEWS_TEXT = 1 << 3,
};

/* Zeroed, there is none. */
struct wait {
    enum step (*step)(struct wait *wait, struct outbox *outbox, struct progress *progress);
    /* Frees what it holds, whether it is done or cancelled. May be NULL. */
    void (*release)(struct wait *wait);
    unsigned awaited;      /* kinds of news */
    bool only_passes_time; /* nothing comes of it but an answer */
    bool is_own_work;      /* the daemon is at work on it, though on another thread */

    /* Its own state. */
    void *object;
    uint64_t number;
};
