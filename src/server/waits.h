/* The waits that hold no memory of their own. */
#pragma once

#include "render/context.h"
#include "wait.h"

/* Times are on loop_now()'s clock. */
struct wait wait_until(uint64_t time);
/* For NEWS_KEY, NEWS_CLICK, both, or NEWS_TEXT. The time may be FOREVER. */
struct wait wait_for_input(unsigned kinds, uint64_t time);

struct wait wait_for_drawing(struct context *context);
struct wait wait_for_sync(struct display *display, uint64_t serial);
struct wait wait_for_monitor(struct display *display);

/* Until the client has read enough for that kind of reply, or for errors seems not to read. */
struct wait wait_for_reader(enum reply_kind kind);
