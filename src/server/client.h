/* What commands act on: one client's state, and what all clients share. */
#pragma once

#include "picture_waits.h"
#include "protocol/session.h"
#include "render/context.h"
#include "typed_lines.h"

struct counters {
    uint64_t commands, errors, dropped, connections;
    size_t clients; /* now, open or closed */
    size_t closed;
};

struct shared {
    struct loop *loop;
    struct display *display;
    struct renderer *renderer;
    struct font *font;
    struct scratch scratch;
    struct reply_memory replies;
    struct typed_lines typed_lines;
    struct counters counters;
};

struct client {
    struct shared *shared;
    struct session session;
    struct context *context;
    struct outbox outbox;
    struct wait wait;
    unsigned topics;
    bool stops_on_error, cancels_on_close, has_quit;
    bool has_drawn; /* or set a mode */
    uint64_t draw_nanoseconds;
};
